package pdse

import (
	"encoding/binary"
	"io"
	"iter"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/record"
)

// lengthSize is what comes before each record where they differ in length.
const lengthSize = 4

// widthOf is the length of every record in a format, or 0.
func widthOf(f record.Format) int {
	if f.RECFM.Fixed() {
		return f.LRECL
	}
	return 0
}

// versionWriter lays records end to end over pages. Block boundaries are not kept.
type versionWriter struct {
	ed                     *Editor
	page                   []byte
	serial, bytes, records int
	runs                   []run
}

// writeVersion stores the records in blocks.
func (ed *Editor) writeVersion(blocks block.Seq) (version, error) {
	ed.head.add(&headSerial, 1)
	w := versionWriter{ed: ed, page: ed.scratch[:prefixSize], serial: headSerial.Int(ed.head)}
	w.startPage(0)
	next, stop := iter.Pull2(blocks)
	defer stop()
	width := widthOf(ed.format)
	var length [lengthSize]byte
	for rec, err := range record.NewReader(ed.format, pulled(next)).All() {
		if err != nil {
			return nil, err
		}
		if w.records++; w.records > MaxRecords {
			return nil, fault.Abendf("002-A8", fault.ErrNoSpace,
				"a member of a PDSE holds %d records at most, up to token %s: use a sequential data set", MaxRecords, LastRecord)
		}
		if width == 0 {
			binary.BigEndian.PutUint32(length[:], uint32(len(rec)))
			err = w.add(length[:], len(rec))
		}
		if err == nil {
			err = w.add(rec, 0)
		}
		if err != nil {
			return nil, err
		}
	}
	if err := w.endPage(); err != nil {
		return nil, err
	}
	return w.describe(width)
}

func (w *versionWriter) startPage(lead int) {
	w.page = w.page[:prefixSize]
	clear(w.page[:PageSize])
	pageKind.SetInt(w.page, int(dataPage))
	pageOwner.SetInt(w.page, w.serial)
	pageIndex.SetInt(w.page, w.bytes/bodySize)
	pageBefore.SetInt(w.page, w.records)
	pageLead.SetInt(w.page, min(lead, bodySize))
}

// add appends part of a record, of which more bytes are still to come.
func (w *versionWriter) add(b []byte, more int) error {
	for len(b) > 0 {
		n := min(len(b), PageSize-len(w.page))
		if w.page, b, w.bytes = append(w.page, b[:n]...), b[n:], w.bytes+n; len(w.page) < PageSize {
			break
		}
		if err := w.endPage(); err != nil {
			return err
		}
		w.startPage(len(b) + more)
	}
	return nil
}

func (w *versionWriter) endPage() error {
	if len(w.page) == prefixSize {
		return nil
	}
	n, err := w.ed.takePage(&headData)
	if err != nil {
		return err
	}
	if last := len(w.runs) - 1; last >= 0 && w.runs[last].first+PageNumber(w.runs[last].count) == n {
		w.runs[last].count++
	} else {
		w.runs = append(w.runs, run{n, 1})
	}
	pageUsed.SetInt(w.page, len(w.page)-prefixSize)
	return w.ed.writeData(n, w.page[:PageSize])
}

func (ed *Editor) writeData(n PageNumber, page []byte) error {
	if err := ed.update.Context.Err(); err != nil {
		return err
	}
	ed.meter.DataWritten.Add(1)
	return ed.write(n, page)
}

// describe returns the version, after writing its run list if it needs one.
func (w *versionWriter) describe(width int) (version, error) {
	v := make(version, versionRuns.End(), versionRuns.End()+runSize)
	versionSerial.SetInt(v, w.serial)
	versionBytes.SetInt(v, w.bytes)
	versionRecords.SetInt(v, w.records)
	versionWidth.SetInt(v, width)
	versionRuns.SetInt(v, len(w.runs))
	if v.listPages() == 0 {
		return appendRuns(v, w.runs), nil
	}
	var next PageNumber
	for i, runs := range slices.Backward(slices.Collect(slices.Chunk(w.runs, runsPerPage))) {
		page := newPage(runListPage)
		pageOwner.SetInt(page, w.serial)
		pageIndex.SetInt(page, i)
		pageNext.SetInt(page, int(next))
		pageUsed.SetInt(page, len(appendRuns(page[:prefixSize], runs))-prefixSize)
		var err error
		if next, err = w.ed.takePage(&headData); err == nil {
			err = w.ed.writeData(next, page)
		}
		if err != nil {
			return nil, err
		}
	}
	v = v[:versionList.End()]
	versionList.SetInt(v, int(next))
	return v, nil
}

// pulled is a stream as a block.Reader that only goes forwards.
type pulled func() (block.Block, error, bool)

func (next pulled) Next() (block.Block, error) {
	b, err, more := next()
	switch {
	case !more:
		return b, io.EOF
	case err == nil && len(b.Key) > 0:
		return b, fault.Errorf(fault.ErrUnsupported, "its blocks have keys, and a PDSE keeps only records: it can stay in a PDS")
	}
	return b, err
}

func (pulled) Note() block.Mark       { return 0 }
func (pulled) Point(block.Mark) error { return fault.ErrUnsupported }
func (pulled) Close()                 {}
