package pdse

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fact"
	"dslist/engine/internal/names"
	"dslist/engine/internal/vtoc"
	"dslist/volumes"
)

// Summary is what the header alone says of a PDSE.
type Summary struct {
	// Capacity is the pages that the extents hold; Data and Directory those in use, pending deletes aside.
	Capacity, Data, Directory          int
	Names, Generations, MaxGenerations int
}

func (s *store) summary() Summary {
	h := s.head
	return Summary{s.capacity(), headData.Int(h), headDirectory.Int(h), headNames.Int(h), headGenerations.Int(h), headMaxGens.Int(h)}
}

// Describe reads the header.
func Describe(d *vtoc.DataSet) (Summary, error) {
	s, err := openStore(d, &block.Meter{})
	if err != nil {
		return Summary{}, err
	}
	return s.summary(), nil
}

// Held is a version that was deleted or replaced, and that someone still reads.
type Held struct {
	Member  names.Member
	Pages   int
	Readers []volumes.Holder
}

// Usage is how the pages are used. Data, Directory, Pending and Free add up to Capacity.
type Usage struct {
	Summary
	Pending, Free int
	Held          []Held
}

// Usage counts the pages. Those of a pending version whose readers have gone are free: the next change takes them.
func (l *Library) Usage() (u Usage, err error) {
	err = l.view(func(s *store) error {
		items, err := s.pendingItems()
		u.Summary = s.summary()
		for _, it := range items {
			if readers := l.readers(it.version); len(readers) > 0 {
				u.Held, u.Pending = append(u.Held, Held{it.Name, it.version.pages(), readers}), u.Pending+it.version.pages()
			}
		}
		u.Free = u.Capacity - u.Data - u.Directory - u.Pending
		return err
	})
	return u, err
}

// Facts describes the library for the I panel.
func (l *Library) Facts(context.Context) (fact.List, error) {
	u, err := l.Usage()
	if u.Capacity == 0 {
		return nil, err
	}
	var f fact.List
	f.Int(fact.General, "layout_version", "PDSE layout version", layoutVersion)
	f.Int(fact.General, "maxgens", "Maximum generations", u.MaxGenerations)
	f.Int(fact.Allocation, "pages", "Allocated pages", u.Capacity)
	f.Text(fact.Allocation, "directory_limit", "Maximum dir. blocks", "NOLIMIT")
	f.Int(fact.Utilization, "data_pages", "Data pages", u.Data)
	f.Int(fact.Utilization, "directory_pages", "Directory pages", u.Directory)
	f.Int(fact.Utilization, "free_pages", "Free pages", u.Free)
	f.Int(fact.Utilization, "pending_pages", "Pending pages", u.Pending)
	f.Int(fact.Utilization, "members", "Number of members", u.Names)
	if u.MaxGenerations > 0 {
		f.Int(fact.Utilization, "generations", "Generations kept", u.Generations)
	}
	for i, held := range u.Held {
		who := make([]string, len(held.Readers))
		for j, reader := range held.Readers {
			who[j] = reader.String()
		}
		unit := "pages"
		if held.Pages == 1 {
			unit = "page"
		}
		f.Text("Pending Deletes", "pending_"+strconv.Itoa(i+1), held.Member.String(), fmt.Sprintf("%d %s held by %s", held.Pages, unit, strings.Join(who, ", ")))
	}
	return f, err
}
