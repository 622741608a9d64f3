package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"dslist/engine/internal/anatomy"
	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/member"
	"dslist/engine/internal/pds"
	"dslist/engine/internal/pdse"
	"dslist/engine/internal/space"
	"dslist/engine/internal/vtoc"
	"dslist/volumes"
)

// Field is a part of a record: its Section and Name, its Offset from the start of the key and its Len,
// and its Value and Meaning in words. A pointer has the Address or the TTR that it leads to.
type Field = anatomy.Field

// Track is one track as it is stored, with what each of its records is.
type Track struct {
	Volume   string // its ID
	Geometry volumes.Geometry
	Address  volumes.CCHH
	Use      Use
	// Owner, its Extents on this volume and the track's Relative number in those are set on a data set's track.
	Owner    DataSet
	Extents  Extents
	Relative int
	Records  []TrackRecord
	// Problem says why the records, or what they are, could not be read.
	Problem error
}

// TrackRecord is one count, key and data.
type TrackRecord struct {
	volumes.Record
	// Cost is what it takes of the track's capacity, gaps included.
	Cost int
	Use  Use
	What string

	explain func(*anatomy.Record)
}

// Fields explains the record, from the layouts that the engine decodes it with. Every byte is in some field;
// those of the count have negative offsets.
func (r TrackRecord) Fields(page *CodePage) []Field {
	a := anatomy.New(r.Record, page)
	if r.explain != nil {
		r.explain(a)
	}
	return a.Fields()
}

// Place is the address of a record on a volume.
type Place struct {
	Volume string // its ID
	volumes.CCHHR
}

// Landmarks are the records that lead to a volume's contents or to a data set's.
type Landmarks struct {
	// DSCB is a data set's format 1, or a volume's format 4.
	DSCB Place
	// First is the first record of a member or a data set, or a volume's label.
	First Place
}

// Landmarks finds those of a member, of a data set, or of the volume n.Volume if n names neither.
func (s *System) Landmarks(ctx context.Context, n Name) (marks Landmarks, _ error) {
	if n.DataSet.IsZero() {
		v, err := s.volume(n.Volume)
		if err != nil {
			return marks, err
		}
		const labelRecord = 3
		err = v.view(func(table *vtoc.VTOC) error {
			marks = Landmarks{Place{v.id, table.VTOC}, Place{v.id, volumes.CCHHR{Record: labelRecord}}}
			return nil
		})
		return marks, err
	}
	l, held, err := s.open(ctx, n, using(), reading())
	if err != nil {
		return marks, err
	}
	defer held.release()
	if err := l.onTracks(); err != nil {
		return marks, err
	}
	first, err := l.firstBlock(ctx, n.Member)
	if err != nil {
		return marks, about(l.Name, err)
	}
	err = l.refs[0].View(func(d *vtoc.DataSet) (err error) {
		v, extents := l.volumes[0], extentsOf(l.volumes[0], d)
		marks.DSCB = Place{v.id, d.Address()}
		if marks.First = marks.DSCB; len(extents) > 0 {
			marks.First.Record = uint8(first.Record())
			_, marks.First.CCHH, err = extents.Locate(first.Track())
		}
		return err
	})
	return marks, about(l.Name, err)
}

// firstBlock says where a member, or without one the data set, really starts.
func (l *located) firstBlock(ctx context.Context, name MemberName) (TTR, error) {
	if name.IsZero() {
		return block.At(0, 1), nil
	}
	if err := l.asLibrary(); err != nil {
		return 0, err
	}
	m, err := l.library.Find(name)
	library, paged := l.library.(*pdse.Library)
	if err != nil || !paged {
		return m.TTR, err
	}
	if m, err = library.FindToken(m.TTR); err != nil {
		return 0, err
	}
	survey, err := library.Survey(ctx)
	first := slices.IndexFunc(survey.Pages, func(p pdse.Page) bool { return p.Use == pdse.Data && p.Member == m.Name })
	return pdse.PageNumber(max(first, 0)).Record(l.Device), err // an empty member has no page
}

// Track reads any track of a volume. It needs neither a sound VTOC nor a known kind of data set.
func (s *System) Track(ctx context.Context, volumeID string, at volumes.CCHH) (*Track, error) {
	v, err := s.volume(volumeID)
	if v == nil || v.image == nil {
		return nil, cmp.Or(err, fault.Errorf(ErrUnsupported, "%s is an archive, which has no tracks", volumeID))
	}
	g := v.image.Geometry()
	if !g.Contains(at) {
		return nil, fault.Errorf(ErrInvalid, "volume %s has no %s: it has cylinders 0 to %d and heads 0 to %d", v.id, at, g.Cylinders-1, g.Heads-1)
	}
	t := &Track{Volume: v.id, Geometry: g, Address: g.Address(g.Track(at)), Use: UseReserved}
	err = v.image.View(func(tx *volumes.Tx) error {
		records, damage := tx.Read(g.Track(at))
		for _, r := range records {
			t.Records = append(t.Records, TrackRecord{Record: r, Cost: g.Device.Cost(len(r.Key), len(r.Data))})
		}
		table, err := vtoc.Read(tx)
		var d *vtoc.DataSet
		if err == nil {
			d = t.findOwner(v, table)
		}
		t.identify(s.CodePage(t.Owner.Name))
		if d != nil && t.Owner.Kind == PDS {
			err = t.identifyPDS(d, s.CodePage(t.Owner.Name))
		}
		t.Problem = cmp.Or(damage, err)
		return nil
	})
	if err == nil && t.Owner.Kind == PDSE {
		library := pdse.New(vtoc.Ref{Image: v.image, Name: t.Owner.Name.DataSet, Meter: &s.meter})
		t.Problem = cmp.Or(t.Problem, t.identifyPDSE(ctx, library, s.CodePage(t.Owner.Name)))
	}
	return t, cmp.Or(err, ctx.Err())
}

func (t *Track) findOwner(v *volume, table *vtoc.VTOC) *vtoc.DataSet {
	track := t.Geometry.Track(t.Address)
	for _, d := range table.DataSets() {
		before := 0
		for _, e := range d.Extents() {
			if e.First <= track && track < e.End() {
				t.Use, t.Owner, t.Extents, t.Relative = UseDataSet, describe(v, d), extentsOf(v, d), before+int(track-e.First)
				return d
			}
			before += e.Tracks
		}
	}
	for _, r := range claims(v, table) {
		if r.Start <= int64(track) && int64(track) < r.End() && r.Use != UseDataSet {
			t.Use = r.Use
		}
	}
	return nil
}

// identify says what each record is, as far as the record and the track's owner tell.
func (t *Track) identify(page *CodePage) {
	for i := range t.Records {
		r := &t.Records[i]
		r.Use, r.What = UseData, "Block"
		switch {
		case t.Address == volumes.CCHH{}:
			t.Use, r.Use = UseLabel, UseLabel
			r.What, r.explain = anatomy.Label(r.Record)
		case t.Use != UseDataSet && anatomy.IsDSCB(r.Record):
			r.Use = UseVTOC
			if r.What, r.explain = anatomy.DSCB(r.Record, page); r.Data[0] == 0 {
				r.Use = UseSpare
			}
		case r.IsEOF():
			r.What = "End of file"
		case t.Use == UseFree:
			r.Use, r.What = UseDead, "Left over: no data set owns it"
		case t.Owner.Kind == PDSE:
			r.What, r.explain = anatomy.Page(r.Record, t.Geometry.Device)
		case t.Owner.Kind == Extended:
			r.What, r.explain = anatomy.ExtendedBlock(r.Record, t.Owner.Format)
		case t.Use == UseDataSet && !unpublished(t.Owner.DSORG):
			r.What, r.explain = anatomy.Block(r.Record, t.Owner.Format)
		}
	}
}

// identifyPDS tells directory from members, and live from dead, by reading on from the last member to start before the track.
func (t *Track) identifyPDS(d *vtoc.DataSet, page *CodePage) error {
	dir, err := pds.ReadDirectory(d)
	if err != nil {
		return err
	}
	entries, damage := dir.Entries()
	starts, from := map[TTR]MemberName{}, dir.End+1
	for _, group := range member.Group(entries) {
		if starts[group[0].TTR] = group[0].Name; group[0].TTR.Track() < t.Relative {
			from = group[0].TTR
		}
	}
	var in MemberName
	reader := space.NewReader(d.Tx(), d.Extents())
	for reader.Point(from); from.Track() < t.Relative; {
		b, err := reader.Next()
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		if err != nil || b.TTR.Track() >= t.Relative {
			break
		}
		if in = starts[from]; b.IsEOF() || in.IsZero() {
			in = MemberName{}
			break
		}
	}
	for i := range t.Records {
		r, at := &t.Records[i], block.At(t.Relative, i+1)
		switch in = cmp.Or(starts[at], in); {
		case at <= dir.End && r.IsEOF():
			r.Use, r.What = UseDirectory, "End of the directory"
		case at <= dir.End:
			if r.Use = UseDirectory; at > dir.Blocks[dir.Used-1].TTR {
				r.Use = UseSpare
			}
			r.What, r.explain = anatomy.DirectoryBlock(r.Record, page)
		case !in.IsZero():
			r.Use, r.What = UseMember, fmt.Sprintf("%s: %s", in.Display(page), r.What)
		case at > d.End().Last:
			r.Use, r.What = UseDead, "Past DS1LSTAR: "+r.What
		default:
			r.Use, r.What = UseDead, "Dead: "+r.What
		}
		if r.IsEOF() {
			in = MemberName{}
		}
	}
	return damage
}

// identifyPDSE adds what a page cannot say of itself: whether it is in use, and whose it is.
func (t *Track) identifyPDSE(ctx context.Context, library *pdse.Library, codePage *CodePage) error {
	survey, err := library.Survey(ctx)
	if err != nil {
		return err
	}
	for i := range t.Records {
		r, n := &t.Records[i], t.Relative*survey.PerTrack+i
		var page pdse.Page
		if n < len(survey.Pages) {
			page = survey.Pages[n]
		}
		what := strings.TrimPrefix(r.What, "PDSE ")
		switch r.Use = pageUse(page); {
		case r.Use == UseFree:
			what = "free"
		case r.Use == UseMember:
			what += " of " + page.Member.Display(codePage)
		case !page.Member.IsZero():
			what = fmt.Sprintf("%s, %s", r.Use, page.Member.Display(codePage))
		}
		r.What = fmt.Sprintf("Page %d: %s", n, what)
	}
	return nil
}
