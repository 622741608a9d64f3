package pds

import (
	"cmp"
	"iter"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/member"
	"dslist/engine/internal/vtoc"
	"dslist/internal/task"
)

// listStep is how many blocks of a long directory are read between two batches.
const listStep = 256

// Entries implements library.Library. A long directory is listed while the rest of it is still being read,
// up to its first alias, whose member may come later.
func (l *Library) Entries() iter.Seq2[[]member.Entry, error] {
	return func(yield func([]member.Entry, error) bool) {
		soFar, wait := l.readAhead()
		blocks, listed := 0, 0
		for read := range soFar {
			batch, ended, err := decodeBlocks(read[blocks:])
			if ended || err != nil || hasAlias(batch) {
				break
			}
			if blocks, listed = len(read), listed+len(batch); !yield(batch, nil) {
				_, _ = wait()
				return
			}
		}
		dir, err := wait()
		if err != nil {
			yield(nil, err)
			return
		}
		l.ref.Meter.DirectoryRead.Add(int64(dir.Used))
		rest, _, err := decodeBlocks(dir.Blocks[blocks:dir.Used])
		if blocks > 0 && hasAlias(rest) {
			rest, _, err = decodeBlocks(dir.Blocks[:dir.Used])
		} else {
			listed = 0
		}
		member.ResolveAliases(rest)
		yield(rest[listed:], cmp.Or(dir.Damage, err))
	}
}

func hasAlias(entries []member.Entry) bool {
	return slices.ContainsFunc(entries, func(e member.Entry) bool { return e.Alias })
}

// readAhead reads the directory's blocks in use in the background, and offers ever longer runs of the first.
// It never waits for a taker, so that a slow one does not keep the volume from its writers.
func (l *Library) readAhead() (soFar <-chan []block.Block, wait func() (*Directory, error)) {
	runs := make(chan []block.Block, 1)
	var dir *Directory
	var err error
	var reading task.Group
	reading.Go(func() {
		defer close(runs)
		err = l.view(func(d *vtoc.DataSet) (err error) {
			var used []block.Block
			dir, err = walkDirectory(d, func(b block.Block, inUse bool) {
				if !inUse {
					return
				}
				if len(used) == cap(used) {
					used = slices.Grow(used, 3*len(used)) // append's own steps would copy it five times over
				}
				if used = append(used, b); len(used)%listStep == 0 {
					select {
					case runs <- used:
					default:
					}
				}
			})
			if err == nil {
				dir.Blocks = used
			}
			return err
		})
	})
	return runs, func() (*Directory, error) {
		reading.Wait()
		return dir, err
	}
}
