package engine

import (
	"cmp"
	"context"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/member"
	"dslist/engine/internal/record"
	"dslist/internal/ebcdic"
)

// blocks streams one member of the source, or its sequential data if group is nil, as blocks of format f.
func (cp *copier) blocks(ctx context.Context, group []Member, f Format) block.Seq {
	return func(yield func(block.Block, error) bool) {
		var r *Reader
		var err error
		if group == nil {
			r, err = cp.source.read(MemberName{}, ReadOptions{})
		} else {
			r, err = cp.source.readMember(group[0], ReadOptions{})
		}
		if err != nil {
			yield(block.Block{}, err)
			return
		}
		defer r.Close()
		from := cp.source.Format
		blocks := record.Pack(f, cp.refit(r, f))
		if from.RECFM.Undefined() || member.HasPointers(group) || cp.source.KeyLength > 0 && group == nil {
			if blocks = intact(r, f); cp.target != nil && cp.target.Kind == Extended && f.RECFM.Undefined() && from.RECFM.Undefined() {
				blocks = block.All(r.blocks) // extended format refuses a long block itself, with its own code
			}
		} else if f.RECFM.Undefined() {
			blocks = failed(fault.Errorf(ErrInvalid, "%s is of format %s, which cannot be copied to format U", r.Name, from.RECFM))
		}
		for b, err := range blocks {
			if err == nil {
				err = cp.checkKey(r, b)
			}
			if !yield(b, cmp.Or(err, ctx.Err())) {
				return
			}
		}
	}
}

// checkKey refuses a block that has lost its key on the way, or whose key is not as the target's DSCB says.
// It goes by the blocks: many a library has the key length of its directory in its DSCB.
func (cp *copier) checkKey(r *Reader, b block.Block) error {
	switch to := cp.target; {
	case len(cp.source.refs) == 0 && cp.source.Kind != Archive: // a rescue saves what it can
	case len(b.Key) == 0 && r.keyed:
		return keysLost(r.Name)
	case to == nil, cp.result.Created && !to.Library, to.Library && len(b.Key) == 0:
	case len(b.Key) != to.KeyLength:
		return fault.Errorf(ErrInvalid, "the blocks of %s have keys of %d bytes, and those of %s of %d", r.Name, len(b.Key), to.Name, to.KeyLength)
	}
	return nil
}

func failed(err error) block.Seq {
	return func(yield func(block.Block, error) bool) { yield(block.Block{}, err) }
}

// intact streams blocks that must stay as they are.
func intact(r *Reader, f Format) block.Seq {
	if from := r.Format; from.RECFM.Undefined() != f.RECFM.Undefined() || !f.RECFM.Undefined() && (from.RECFM != f.RECFM || from.LRECL != f.LRECL) {
		return failed(fault.Errorf(ErrInvalid, "the blocks of %s must stay as they are, so format %s cannot be copied to %s", r.Name, from.RECFM, f.RECFM))
	}
	return func(yield func(block.Block, error) bool) {
		for b, err := range block.All(r.blocks) {
			if err == nil && f.BlockSize > 0 && len(b.Data) > max(f.BlockSize, 0) && f.BlockSize != r.Format.BlockSize {
				err = fault.Errorf(ErrRecordLength, "it has a block of %d bytes, which cannot be split, and the target's hold %d", len(b.Data), f.BlockSize)
			}
			if !yield(b, about(r.Name, err)) {
				return
			}
		}
	}
}

// refit streams records for another format. Only the blanks that pad a fixed-length record may be dropped.
func (cp *copier) refit(r *Reader, f Format) Records {
	trim := r.Format.RECFM.Fixed() && (!f.RECFM.Fixed() || f.LRECL < r.Format.LRECL)
	convert := cp.pageConversion()
	return func(yield func([]byte, error) bool) {
		line := 0
		for rec, err := range r.All() {
			if line++; trim {
				rec = ebcdic.TrimBlanks(rec)
			}
			if err == nil && len(rec) > f.MaxRecord() {
				err = fault.Errorf(ErrRecordLength, "record %d of %s has %d bytes, and would be cut to %d; nothing was copied", line, r.Name, len(rec), f.MaxRecord())
			}
			if err == nil && convert != nil {
				if rec, err = convert(rec); err != nil {
					err = fault.Errorf(ErrInvalid, "record %d of %s: %w", line, r.Name, err)
				}
			}
			if !yield(rec, err) {
				return
			}
		}
	}
}

// pageConversion returns how records change code page, or nil. Between volumes bytes stay as they are;
// host files hold characters, which must stay the same.
func (cp *copier) pageConversion() func([]byte) ([]byte, error) {
	if cp.target == nil || cp.source.Kind != Host && cp.target.Kind != Host {
		return nil
	}
	from, to := cp.system.CodePage(cp.source.Name), cp.system.CodePage(cp.target.Name)
	if from == to {
		return nil
	}
	return func(rec []byte) ([]byte, error) { return to.Encode(from.Decode(rec)) }
}
