package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"dslist/engine/internal/hosttext"
	"dslist/internal/prose"
)

// Form is how records stand in a host file.
type Form string

// The forms.
const (
	// AsText is UTF-8, one line a record. Control characters become visible stand-ins, which Put turns back.
	AsText Form = ""
	// AsBinary is the records' bytes, end to end.
	AsBinary Form = "binary"
	// AsRDW is each record's bytes after a descriptor word.
	AsRDW Form = "rdw"
)

// CatOptions says how records become the bytes of a host file.
type CatOptions struct {
	ReadOptions
	Form Form
	// Unnumber drops the sequence field from text, where every record has an ascending number in it.
	Unnumber bool
	// KeepGoing reads on past damage. That is still an error in the end.
	KeepGoing bool
}

// Cat writes a member or a sequential data set to w. After an error, w has the records that could be read.
func (s *System) Cat(ctx context.Context, n Name, w io.Writer, o CatOptions) (Notes, error) {
	r, err := s.Read(ctx, n, o.ReadOptions)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	x := newExporter(s.CodePage(r.Name), o)
	x.report = progressOf(ctx)
	err = x.export(ctx, r, w)
	return x.notes(), err
}

const exportChunk = 64 << 10

// exporter turns the records of any number of readers into host bytes, and keeps count of what must be said.
type exporter struct {
	CatOptions
	page    *CodePage
	encoder *hosttext.Encoder
	report  func(done, total int64)
	buffer  []byte
	read    func() Notes // of the last reader, which cover its library

	withControls, unnumbered []string
}

func newExporter(page *CodePage, o CatOptions) *exporter {
	return &exporter{CatOptions: o, page: page, encoder: hosttext.NewEncoder(page), report: func(int64, int64) {}}
}

func (x *exporter) export(ctx context.Context, r *Reader, w io.Writer) error {
	unnumber, err := x.numbered(r)
	if err != nil {
		return err
	}
	controls := x.encoder.Controls
	x.read = r.notes
	var damage error
	for count := int64(0); err == nil; count++ {
		var rec []byte
		if rec, err = r.Next(); err == nil {
			err = x.add(rec, r, unnumber)
		} else if x.KeepGoing && errors.Is(err, ErrDamaged) {
			damage, err = cmp.Or(damage, err), ctx.Err()
		}
		if len(x.buffer) >= exportChunk || err != nil && len(x.buffer) > 0 {
			_, failed := w.Write(x.buffer)
			x.buffer, err = x.buffer[:0], cmp.Or(failed, ctx.Err(), err)
			x.report(count, 0)
		}
	}
	if x.encoder.Controls > controls {
		x.withControls = append(x.withControls, x.shortName(r))
	}
	if errors.Is(err, io.EOF) {
		return damage
	}
	return err
}

// numbered reads ahead to tell whether there are sequence numbers to drop.
func (x *exporter) numbered(r *Reader) (bool, error) {
	if !x.Unnumber || x.Form != AsText {
		return false, nil
	}
	start := r.Note()
	numbered := hosttext.Numbered(r.All(), r.Format.RECFM)
	if !numbered {
		x.unnumbered = append(x.unnumbered, x.shortName(r))
	}
	return numbered, r.Point(start)
}

func (x *exporter) add(rec []byte, r *Reader, unnumber bool) (err error) {
	switch x.Form {
	case AsBinary:
		x.buffer = append(x.buffer, rec...)
	case AsRDW:
		x.buffer, err = hosttext.AppendRDW(x.buffer, rec)
		return about(r.Name, err)
	default:
		if unnumber {
			rec, _ = hosttext.SplitNumber(rec, r.Format.RECFM)
		}
		x.buffer = append(x.encoder.AppendLine(x.buffer, rec, r.Format.RECFM), '\n')
	}
	return nil
}

func (x *exporter) shortName(r *Reader) string {
	if r.Name.Member.IsZero() {
		return r.Name.Spell(x.page)
	}
	return r.Name.Member.Spell(x.page)
}

func (x *exporter) notes() (notes Notes) {
	if x.read != nil {
		notes = x.read()
	}
	if len(x.withControls) > 0 {
		notes = append(notes, fmt.Sprintf("Wrote %s in %s as stand-ins, such as ␤ for X'15' and ␊ for X'25', which put turns back; --binary and --rdw give the bytes.",
			prose.Count(x.encoder.Controls, "control character"), prose.Some(x.withControls)))
	}
	if len(x.unnumbered) > 0 {
		notes = append(notes, fmt.Sprintf("Kept all columns of %s: not every record has an ascending sequence number.", prose.Some(x.unnumbered)))
	}
	return notes
}
