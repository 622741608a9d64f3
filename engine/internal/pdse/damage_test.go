package pdse

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/library"
	"dslist/engine/internal/member"
	"dslist/engine/internal/record"
)

// varied makes a library with a page of every type, and returns its survey.
func varied(t failer) (*rig, Survey) {
	r := newRig(t, vb, 6, 1)
	r.change(func(ed *Editor) {
		for n := range 130 {
			r.put(ed, n, r.content(n, n/110))
		}
	})
	r.change(func(ed *Editor) {
		for n := 110; n < 130; n += 2 {
			r.must(ed.Delete(nameOf(n)))
		}
		r.put(ed, 1, r.content(1, 150))
		r.put(ed, 111, r.content(2, 2))
		e, err := ed.Find(nameOf(1))
		r.must(err)
		r.must(ed.Stow(member.AsAlias(e, nameOf(500))))
	})
	survey, err := r.Survey(t.Context())
	r.must(err)
	for kind := headerPage; kind <= pendingPage; kind++ {
		if !slices.ContainsFunc(survey.Pages, func(p Page) bool { return p.kind == kind }) {
			t.Fatalf("there is no %s page", kind)
		}
	}
	return r, survey
}

func flip(page []byte) { page[PageSize/2] ^= 1 }

func TestCheckFindsAFlippedBitInAnyPage(t *testing.T) {
	r, survey := varied(t)
	for n, p := range survey.Pages {
		if p.Use == Free {
			continue
		}
		r.patch(PageNumber(n), flip)
		got, err := r.survey(t.Context(), true)
		first := Problem{Err: err}
		if err == nil && len(got.Problems) > 0 {
			first = got.Problems[0]
		}
		if !errors.Is(first.Err, fault.ErrDamaged) || !strings.Contains(first.Err.Error(), fmt.Sprintf("page %d ", n)) || first.Member != p.Member {
			t.Errorf("%s page %d of %q: %v", p.Role(), n, p.Member, first)
		}
		r.patch(PageNumber(n), flip)
	}
}

func TestCheckFindsWhatChecksumsCannot(t *testing.T) {
	for want, harm := range map[string]func(r *rig, ed *Editor){
		"belong to nothing":      func(r *rig, ed *Editor) { _, _ = ed.writeVersion(r.blocks(r.content(1, 1))) },
		"the free map says":      func(r *rig, ed *Editor) { r.must(ed.free.mark(int(r.pagesOf(nameOf(1))[0]), false)) },
		"wrong about token":      func(r *rig, ed *Editor) { r.must(ed.tokens.mark(5000, true)) },
		"the header counts":      func(_ *rig, ed *Editor) { ed.head.add(&headNames, 1) },
		"and the directory does": func(r *rig, ed *Editor) { name := nameOf(500); r.must(ed.names.remove(name[:])) },
		"is also a": func(r *rig, ed *Editor) {
			it, err := ed.find(nameOf(111))
			r.must(err)
			it.Name, it.TTR = nameOf(600), 600
			r.must(ed.names.set(it.appendTo(nil)))
		},
	} {
		r, _ := varied(t)
		r.change(func(ed *Editor) { harm(r, ed) })
		if survey, err := r.Survey(t.Context()); err != nil || !strings.Contains(fmt.Sprint(survey.Problems), want) {
			t.Errorf("want %q, got %v, %v", want, survey.Problems, err)
		}
	}
}

func TestReadingGoesOnPastADamagedPage(t *testing.T) {
	for _, f := range []record.Format{fb80, vb} {
		r := newRig(t, f, 10, 0)
		records := r.content(1, 400)
		r.change(func(ed *Editor) { r.put(ed, 1, records) })
		r.patch(r.pagesOf(nameOf(1))[3], flip)
		var got []string
		failures, blocks := 0, r.opened(nameOf(1))
		for in := record.NewReader(f, blocks); ; {
			rec, err := in.Next()
			if errors.Is(err, io.EOF) {
				break
			} else if errors.Is(err, fault.ErrDamaged) {
				failures++
				continue
			}
			r.must(err)
			got = append(got, string(rec))
		}
		blocks.Close()
		lost := len(records) - len(got)
		at := 0
		for at < len(got) && got[at] == string(records[at]) {
			at++
		}
		same := slices.EqualFunc(got[at:], records[at+lost:], func(a string, b []byte) bool { return a == string(b) })
		if failures != 1 || lost < 1 || lost > 52 || at == len(got) || !same {
			t.Errorf("%s: %d errors, and %d records lost from %d on; the rest is the same: %t", f, failures, lost, at, same)
		}
		r.change(func(ed *Editor) { r.must(ed.Delete(nameOf(1))) })
		r.sound()
	}
}

func TestListingGoesOnPastADamagedLeaf(t *testing.T) {
	r, survey := varied(t)
	whole := r.list()
	leaf := PageNumber(0)
	for n, p := range survey.Pages {
		if p.kind == namesPage {
			leaf = PageNumber(n)
		}
	}
	r.patch(leaf, flip)
	rest, err := library.All(r.Library)
	if !errors.Is(err, fault.ErrDamaged) || len(rest) == 0 || len(rest) == len(whole) {
		t.Errorf("%d of %d entries, %v", len(rest), len(whole), err)
	}
	for _, e := range whole {
		listed := slices.ContainsFunc(rest, func(other member.Entry) bool { return other.Name == e.Name })
		if _, err := r.Find(e.Name); listed && err != nil || !listed && !errors.Is(err, fault.ErrDamaged) {
			t.Errorf("%s, listed %t, is found with %v", e.Name, listed, err)
		}
	}
}

func TestALaterLayoutIsRefused(t *testing.T) {
	r := newRig(t, fb80, 2, 0)
	r.patch(0, func(page []byte) {
		headVersion.SetInt(page, layoutVersion+1)
		seal(page, 0)
	})
	_, err := library.All(r.Library)
	if changing := r.try(func(*Editor) error { return nil }); !errors.Is(err, fault.ErrUnsupported) || !errors.Is(changing, fault.ErrUnsupported) {
		t.Errorf("listing gives %v, and changing %v", err, changing)
	}
}

func explainChecked(t *testing.T, page []byte) (covered int) {
	_, layout := Explain(page)
	end := 0
	for _, f := range layout {
		if f.Offset < end || f.End() > len(page) {
			t.Fatalf("field %+v overlaps another or leaves the page", f)
		}
		end = f.End()
		Pointer(f, page)
	}
	return end
}

func TestExplainReachesTheEndOfEveryPage(t *testing.T) {
	r, survey := varied(t)
	r.must(r.view(func(s *store) error {
		for n, p := range survey.Pages {
			if p.Use == Free {
				continue
			}
			page, err := s.read(PageNumber(n), p.kind)
			if r.must(err); len(body(page)) > 0 && explainChecked(t, page) != prefixSize+len(body(page)) {
				t.Errorf("the fields of %s page %d stop short", p.Role(), n)
			}
		}
		return nil
	}))
}

// FuzzPages writes over part of a page and puts its checksum right, so that the change reaches the decoders.
func FuzzPages(f *testing.F) {
	base, survey := varied(f)
	image, err := afero.ReadFile(base.fs, imagePath)
	base.must(err)
	seen := map[pageType]int{}
	for n, p := range survey.Pages {
		if seen[p.kind]++; seen[p.kind] <= 2 {
			f.Add(uint8(n), uint16(prefixSize+9), []byte{0, 0, 0, 1})
			f.Add(uint8(n), uint16(pageLevel.Offset), []byte{1})
			f.Add(uint8(n), uint16(prefixSize+56), []byte{0xFF, 0xFF, 0xFF, 0xFF})
		}
	}
	f.Fuzz(func(t *testing.T, number uint8, offset uint16, junk []byte) {
		r := &rig{t: t, fs: afero.NewMemMapFs(), format: vb}
		r.must(afero.WriteFile(r.fs, imagePath, image, 0o644))
		r.mount()
		n := PageNumber(int(number) % len(survey.Pages))
		r.patch(n, func(page []byte) {
			copy(page[offset%PageSize:], junk)
			seal(page, n)
			explainChecked(t, page)
		})
		entries, _ := library.All(r.Library)
		r.Expect(entries)
		for _, e := range entries {
			if blocks, err := r.Open(e); err == nil {
				for _, err := blocks.Next(); err == nil || errors.Is(err, fault.ErrDamaged); {
					_, err = blocks.Next()
				}
				_ = blocks.Point(0x100040)
				blocks.Close()
			}
		}
		_, _ = r.FindToken(100)
		_, _ = r.Generations(nameOf(111))
		_, _ = r.Facts(t.Context())
		_, _ = r.survey(t.Context(), true)
		_ = r.try(func(ed *Editor) error {
			err := ed.Put(entry(111), r.blocks(r.content(1, 3)))
			for i := 0; i < len(entries) && err == nil; i++ {
				err = ed.Delete(entries[i].Name)
			}
			return err
		})
		_ = r.update(r.Release)
	})
}
