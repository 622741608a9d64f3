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

// listStep is how many blocks of a long directory make a batch.
const listStep = 128

// Entries implements library.Library. A long directory is listed while the rest of it is still being read,
// up to its first alias, whose member may come later.
func (l *Library) Entries() iter.Seq2[[]member.Entry, error] {
	return task.Ahead(func(yield func([]member.Entry, error) bool) {
		var passed [][]block.Block // the blocks of the batches so far
		var used []block.Block     // and the others
		var dir *Directory
		listed, wanted := 0, true
		err := l.view(func(d *vtoc.DataSet) (err error) {
			dir, err = walkDirectory(d, func(b block.Block, inUse bool) {
				if !inUse || !wanted {
					return
				}
				if used = append(used, b); len(used) != listStep {
					return
				}
				if batch, ended, err := decodeBlocks(used); !ended && err == nil && !hasAlias(batch) {
					passed, used = append(passed, used), make([]block.Block, 0, listStep)
					listed, wanted = listed+len(batch), yield(batch, nil)
				}
			})
			return err
		})
		if !wanted {
			return
		} else if err != nil {
			yield(nil, err)
			return
		}
		l.ref.Meter.DirectoryRead.Add(int64(dir.Used))
		rest, _, err := decodeBlocks(used)
		if listed > 0 && hasAlias(rest) {
			rest, _, err = decodeBlocks(slices.Concat(append(passed, used)...))
		} else {
			listed = 0
		}
		member.ResolveAliases(rest)
		yield(rest[listed:], cmp.Or(dir.Damage, err))
	})
}

func hasAlias(entries []member.Entry) bool {
	return slices.ContainsFunc(entries, func(e member.Entry) bool { return e.Alias })
}
