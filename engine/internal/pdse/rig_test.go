package pdse

import (
	"bytes"
	"context"
	"fmt"
	"slices"

	"github.com/spf13/afero"

	"dslist/engine/internal/block"
	"dslist/engine/internal/library"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
	"dslist/engine/internal/record"
	"dslist/engine/internal/vtoc"
	"dslist/internal/ebcdic"
	"dslist/volumes"
)

// failer is what testing.T and rapid.T have in common.
type failer interface {
	Helper()
	Fatalf(string, ...any)
	Context() context.Context
}

var (
	fb80 = record.Format{RECFM: record.F | record.B, LRECL: 80, BlockSize: 3120}
	vb   = record.Format{RECFM: record.V | record.B, LRECL: 9004, BlockSize: 12000}
)

const imagePath = "/work01.ckd"

// rig is a PDSE on a volume in memory.
type rig struct {
	*Library
	t      failer
	fs     afero.Fs
	format record.Format
}

func newRig(t failer, f record.Format, cylinders, maxGenerations int) *rig {
	r := &rig{t: t, fs: afero.NewMemMapFs(), format: f}
	g := volumes.Geometry{Device: volumes.Device3390, Cylinders: cylinders, Heads: 15}
	first, err := vtoc.Initial(g, "WORK01", 1)
	r.must(err)
	r.must(volumes.Create(r.fs, imagePath, g, true, first))
	r.mount()
	r.must(r.update(func(u *vtoc.Update) error {
		table, err := u.VTOC(r.ref.Image)
		r.must(err)
		d, err := table.Create(vtoc.Spec{
			Name: r.ref.Name, DSORG: vtoc.Sequential, Format: f, System: vtoc.SystemPDSE, Primary: 1, Secondary: cylinders/4 + 1, Sequence: 1,
		})
		r.must(err)
		return Format(d, maxGenerations)
	}))
	return r
}

func (r *rig) mount() {
	image, err := volumes.Open(r.fs, imagePath, volumes.Options{})
	r.must(err)
	name, err := names.ParseDataSet("MY.LIB", ebcdic.Default())
	r.must(err)
	r.Library = New(vtoc.Ref{Image: image, Name: name, Meter: &block.Meter{}})
}

func (r *rig) must(err error) {
	r.t.Helper()
	if err != nil {
		r.t.Fatalf("%v", err)
	}
}

func (r *rig) update(fn func(*vtoc.Update) error) error {
	return volumes.Update(r.t.Context(), "test", []*volumes.Image{r.ref.Image}, func(c *volumes.Change) error {
		u := vtoc.NewUpdate(r.t.Context(), c)
		if err := fn(u); err != nil {
			return err
		}
		return u.Flush()
	})
}

func (r *rig) try(fn func(*Editor) error) error {
	return r.update(func(u *vtoc.Update) error {
		ed, err := r.edit(u)
		if err == nil {
			err = fn(ed)
		}
		if err != nil {
			return err
		}
		return ed.Flush()
	})
}

// change is try for a change that must succeed.
func (r *rig) change(fn func(*Editor)) {
	r.t.Helper()
	r.must(r.try(func(ed *Editor) error { fn(ed); return nil }))
}

func nameOf(n int) (name names.Member) {
	ebcdic.Default().Fill(name[:], fmt.Sprintf("M%07d", n))
	return name
}

// entry has as much user data as ISPF's statistics take.
func entry(n int) []member.Entry {
	return []member.Entry{{Name: nameOf(n), UserData: make([]byte, 30)}}
}

// content makes records that differ with tag, in length too if the format lets them.
func (r *rig) content(tag, count int) (records [][]byte) {
	for i := range count {
		size := r.format.MaxRecord()
		if !r.format.RECFM.Fixed() {
			size = min(1+(tag+i*i*37)%300+i%29/28*7000, size)
		}
		records = append(records, bytes.Repeat(fmt.Appendf(nil, "%d.%d ", tag, i), size/4+1)[:size])
	}
	return records
}

func (r *rig) blocks(records [][]byte) block.Seq {
	return record.Pack(r.format, record.FromSlice(records))
}

func (r *rig) put(ed *Editor, n int, records [][]byte) {
	r.t.Helper()
	r.must(ed.Put(entry(n), r.blocks(records)))
}

func (r *rig) opened(name names.Member) block.Reader {
	r.t.Helper()
	blocks, err := r.Open(member.Entry{Name: name})
	r.must(err)
	return blocks
}

// wantRecords reads to the end, and closes the reader.
func (r *rig) wantRecords(blocks block.Reader, want [][]byte) {
	r.t.Helper()
	defer blocks.Close()
	var got [][]byte
	for rec, err := range record.NewReader(r.format, blocks).All() {
		r.must(err)
		got = append(got, bytes.Clone(rec))
	}
	if !slices.EqualFunc(got, want, bytes.Equal) {
		r.t.Fatalf("read %d records that are not the %d written", len(got), len(want))
	}
}

func (r *rig) list() []member.Entry {
	r.t.Helper()
	all, err := library.All(r.Library)
	r.must(err)
	return all
}

// sound checks everything, and that the survey's pages are the header's.
func (r *rig) sound() Usage {
	r.t.Helper()
	survey, err := r.survey(r.t.Context(), true)
	if r.must(err); len(survey.Problems) > 0 {
		r.t.Fatalf("problems: %v", survey.Problems)
	}
	uses := map[Use]int{Free: survey.Capacity - len(survey.Pages)}
	for _, p := range survey.Pages {
		uses[p.Use]++
	}
	u, err := r.Usage()
	if r.must(err); u.Free != uses[Free] || u.Directory != uses[Directory] || u.Data != uses[Data]+uses[Older] || u.Pending != uses[Pending] {
		r.t.Fatalf("the usage is %+v, and the survey finds %v", u, uses)
	}
	return u
}

// pagesOf lists the pages that a survey gives to a member.
func (r *rig) pagesOf(name names.Member) (pages []PageNumber) {
	survey, err := r.Survey(r.t.Context())
	r.must(err)
	for n, p := range survey.Pages {
		if p.Member == name && p.Use == Data {
			pages = append(pages, PageNumber(n))
		}
	}
	return pages
}

// patch changes a page behind the library's back.
func (r *rig) patch(n PageNumber, change func(page []byte)) {
	r.last = nil
	r.must(r.update(func(u *vtoc.Update) error {
		d, err := u.Open(r.ref)
		r.must(err)
		at := n.Record(d.Device())
		rest, _, _ := d.Extents().From(at.Track())
		records, err := d.Tx().Read(rest.First)
		r.must(err)
		change(records[at.Record()-1].Data)
		return d.Tx().Write(rest.First, records)
	}))
}
