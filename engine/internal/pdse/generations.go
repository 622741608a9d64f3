package pdse

import (
	"errors"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/field"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
)

// A cell of the generation tree is this key, then the item as it was.
var (
	generationName   = field.New("Member", 0, 8, field.Text, "The member of which this is an older version")
	generationNumber = field.New("Generation", 8, 4, field.Number, "Counts up from 1 as the member is replaced")
)

// Generation is a version of a member.
type Generation struct {
	// Entry is as it was then. The TTR of an older version is no longer its own.
	member.Entry
	// Number counts from 1 and never changes. It is 0 for the current version.
	Number         int
	Records, Pages int

	version version
}

func newGeneration(it item, number int) Generation {
	return Generation{it.Entry, number, it.version.records(), it.version.pages(), it.version}
}

func (g Generation) item() item { return item{g.Entry, g.version} }

func (g Generation) cell() []byte {
	key := make([]byte, generationNumber.End())
	copy(generationName.Bytes(key), g.Name[:])
	generationNumber.SetInt(key, g.Number)
	return g.item().appendTo(key)
}

// older returns a member's older versions, the newest first.
func (s *store) older(name names.Member) ([]Generation, error) {
	if headGenerations.Int(s.head) == 0 {
		return nil, nil
	}
	cells, err := s.generations.under(name[:])
	if err != nil {
		return nil, err
	}
	slices.Reverse(cells)
	return decodeGenerations(cells)
}

func decodeGenerations(cells [][]byte) (all []Generation, _ error) {
	for _, c := range cells {
		it, err := decodeItem(generationsPage, c)
		if err != nil {
			return nil, err
		}
		all = append(all, newGeneration(it, generationNumber.Int(c)))
	}
	return all, nil
}

// Generations returns a member's current version and then its older ones, the newest first.
func (l *Library) Generations(name names.Member) (all []Generation, err error) {
	err = l.view(func(s *store) error {
		current, err := s.find(name)
		if err != nil {
			return err
		}
		all, err = s.older(name)
		all = slices.Insert(all, 0, newGeneration(current, 0))
		return err
	})
	return all, err
}

// OpenGeneration reads an older version of a member: by its number, or counting back from -1.
func (l *Library) OpenGeneration(name names.Member, number int) (member.Entry, block.Reader, error) {
	var e member.Entry
	r, err := l.open(func(s *store) (item, error) {
		all, err := s.older(name)
		i := slices.IndexFunc(all, func(g Generation) bool { return g.Number == number })
		if number < 0 && number >= -len(all) {
			i = -number - 1
		}
		if i >= 0 {
			e = all[i].Entry
			return all[i].item(), nil
		} else if err != nil {
			return item{}, err
		}
		if _, err := s.find(name); err != nil {
			return item{}, err
		}
		return item{}, fault.Errorf(fault.ErrNotFound, "member %s has no generation %d: it has %d", name, number, len(all))
	})
	return e, r, err
}

// PutGeneration stores an older version that comes from another PDSE, under a number that is not in use.
func (ed *Editor) PutGeneration(g Generation, data block.Seq) (err error) {
	if g.version, err = ed.writeVersion(data); err != nil {
		return err
	}
	return ed.keep(g)
}

func (ed *Editor) keep(g Generation) error {
	ed.head.add(&headGenerations, 1)
	return ed.generations.set(g.cell())
}

// retire deals with a version that has been replaced.
func (ed *Editor) retire(old item) error {
	limit := headMaxGens.Int(ed.head)
	if limit == 0 {
		return ed.discard(old)
	}
	all, err := ed.older(old.Name)
	if err != nil {
		return err
	}
	g := newGeneration(old, 1)
	if len(all) > 0 {
		g.Number = all[0].Number + 1
	}
	if _, err := ed.trimGenerations(old.Name, limit-1); err != nil {
		return err
	}
	return ed.keep(g)
}

// trimGenerations discards all but the newest few, and returns how many went.
func (ed *Editor) trimGenerations(name names.Member, keep int) (int, error) {
	all, err := ed.older(name)
	if err != nil {
		return 0, err
	}
	all = all[min(keep, len(all)):]
	for _, g := range all {
		if err := errors.Join(ed.generations.remove(g.cell()), ed.discard(g.item())); err != nil {
			return 0, err
		}
	}
	ed.head.add(&headGenerations, -len(all))
	return len(all), nil
}

func (ed *Editor) renameGenerations(from, to names.Member) error {
	all, err := ed.older(from)
	for _, g := range all {
		if err == nil {
			err = ed.generations.remove(g.cell())
		}
		if g.Name = to; err == nil {
			err = ed.generations.set(g.cell())
		}
	}
	return err
}

// AllGenerations lists the older versions of every member, by name and number.
func (l *Library) AllGenerations() (all []Generation, err error) {
	err = l.view(func(s *store) error {
		cells, err := s.generations.under(nil)
		if err == nil {
			all, err = decodeGenerations(cells)
		}
		return err
	})
	return all, err
}
