package engine

import (
	"errors"

	"dslist/engine/internal/extended"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/vtoc"
)

type extendedLayout struct{}

// format writes no track: DS1LSTAR says that the data set is empty, whatever its tracks hold.
func (extendedLayout) format(*vtoc.Update, []*vtoc.DataSet, Plan) error { return nil }

func (extendedLayout) describe(d *vtoc.DataSet, into *DataSet) (err error) {
	into.Stripes, into.Compressed, err = d.Extended()
	return err
}

func (extendedLayout) attach(l *located) {
	l.sequential = extended.Store{Parts: l.refs, Missing: l.missing}
	if errors.Is(l.Problem, ErrUnsupported) {
		l.opaque, l.readOnly = l.Problem, l.Problem
	}
}

// wholeBlocks refuses a record of format U, which is a block, that is too long for extended format.
func (l *located) wholeBlocks(f Format, records Records) Records {
	if l.Kind != Extended || !f.RECFM.Undefined() {
		return records
	}
	return func(yield func([]byte, error) bool) {
		for rec, err := range records {
			if err == nil && len(rec) > f.BlockSize {
				err = extended.TooLong(len(rec), f.BlockSize)
			} else if errors.Is(err, ErrRecordLength) && Abend(err) == "" {
				err = fault.Abendf(extended.AbendTooLong, ErrRecordLength, "%w", err) // the source has seen it first
			}
			if !yield(rec, err) {
				return
			}
		}
	}
}
