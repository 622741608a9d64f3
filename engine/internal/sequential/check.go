package sequential

import (
	"context"

	"dslist/engine/internal/block"
	"dslist/engine/internal/finding"
	"dslist/engine/internal/record"
	"dslist/engine/internal/space"
	"dslist/engine/internal/vtoc"
)

// CheckBlocks holds the blocks against the format, and the end of the data on each volume against its DSCB.
func (p Plain) CheckBlocks(ctx context.Context, log *finding.Log) error {
	var records record.Checker
	for i, ref := range p.Parts {
		var d *vtoc.DataSet
		err := ref.View(func(found *vtoc.DataSet) error {
			d = found
			return nil
		})
		if err != nil {
			return err
		}
		if i == 0 {
			records.Format = d.Format()
		}
		if err := checkPart(ctx, d, space.NewReader(space.Views{Image: ref.Image}, d.Extents()), &records, log); err != nil {
			return err
		}
		if err := records.End(); err != nil && d.EndsHere() {
			log.Damagef(finding.Records, d.End().Last.Address(), "%v", err)
		}
	}
	return nil
}

func checkPart(ctx context.Context, d *vtoc.DataSet, r *space.Reader, records *record.Checker, log *finding.Log) error {
	end := d.End()
	if end.Last == 0 {
		if b, err := r.Read(block.At(0, 1)); err == nil && !b.IsEOF() {
			log.Notef(finding.End, b.TTR.Address(), "DS1LSTAR says that the data set is empty, and its first track holds data: from before, or never closed")
		}
		return nil
	}
	// The system's own data sets, such as a catalog, a log or a dump, are written by rules of their own.
	strict := d.DSORG()&vtoc.Unmovable == 0 && records.RECFM != 0 && records.RECFM&record.Overflow == 0 && d.KeyLength() == 0
	var last, eof block.TTR
	whole := true
	err := r.Walk(ctx, func(b block.Block) bool {
		if b.IsEOF() {
			eof = b.TTR
			return false
		}
		if err := records.Block(b.Data); err != nil && b.TTR <= end.Last {
			log.Addf(strict, finding.Records, b.TTR.Address(), "%v", err)
		}
		last = b.TTR
		return true
	}, func(at block.TTR, _ error) {
		whole = false
		log.Damagef(finding.Records, at.Address(), "the data runs into a track that cannot be read")
	})
	switch {
	case err != nil || !whole:
	case end.Last == last || end.Last == eof: // dasdload counts the end-of-file record
		// What is formatted with fixed blocks to be read directly, as a VTOC index is, may just be marked as full.
		r.CheckBalance(d.Device(), end, strict && (end.Balance > 0 || records.RECFM != record.F), log)
	case end.Last == block.At(last.Track()+1, 0): // the start of the next track is the same place
	case end.Last < last:
		log.Addf(strict, finding.End, end.Last.Address(), "DS1LSTAR is before the end of the data at %s: what MVS appends would overwrite the rest", last)
	default:
		log.Addf(strict, finding.End, end.Last.Address(), "DS1LSTAR is past the end of the data at %s: what MVS appends could not be read", last)
	}
	return err
}
