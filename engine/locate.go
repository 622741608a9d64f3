package engine

import (
	"fmt"
	"slices"
	"strings"

	"dslist/engine/internal/archive"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/library"
	"dslist/engine/internal/sequential"
	"dslist/engine/internal/vtoc"
	"dslist/volumes"
)

// located is a data set that has been found, with the way to its contents.
type located struct {
	DataSet
	volumes []*volume      // the mounted ones, in order
	refs    []vtoc.Ref     // its part on each; none for host files and archives
	home    volumes.Folder // of the catalog, for the locks of host files
	missing error          // why it cannot be followed past those
	mayGoOn bool           // it seems to, on a volume that nothing names

	library    library.Library // one of these two is set, unless opaque is
	sequential sequential.Store
	archived   *archive.File // what it is, if it is in an archive
	opaque     error         // why its records cannot be read
	readOnly   error         // why it is never written
	shared     bool          // several members may be written at once
}

// absent explains why a data set was not found on a volume where it should be.
func (s *System) absent(n Name, verb, serial string) error {
	if _, err := s.volume(serial); err != nil {
		return fault.Errorf(ErrNotMounted, "%s %s on volume %s, which is not mounted", n, verb, serial)
	}
	return fault.Abendf("213-04", ErrNotFound, "%s %s on volume %s, but is not in its VTOC", n, verb, serial)
}

func (l *located) isOn(volumeID string) bool {
	return slices.ContainsFunc(l.volumes, func(v *volume) bool { return strings.EqualFold(v.id, volumeID) })
}

// locate finds a data set: on the volume given, or else through the catalog, or else wherever it is.
func (s *System) locate(n Name) (*located, error) {
	c, err := s.readCatalog()
	if err != nil {
		return nil, err
	}
	n.Member = MemberName{}
	entry, where := c.Find(n.DataSet), strings.TrimSpace(n.Volume)
	if where == "" && entry != nil {
		if len(entry.Volumes) == 0 {
			return s.locateHost(c, n.DataSet), nil
		}
		where = entry.Volumes[0]
	}
	if where != "" {
		v, err := s.volume(where)
		if err != nil && n.Volume == "" {
			return nil, s.absent(n, "is cataloged", where)
		} else if err != nil {
			return nil, err
		}
		// Most data sets are whole on their volume, and then no other VTOC is read.
		if found, _ := s.gatherNamed([]*volume{v}, n.DataSet); len(found) > 0 && found[0].missing == nil && (found[0].Library || v.image == nil || len(s.usable()) == 1) {
			return found[0], nil
		}
	}
	found, damage := s.gatherNamed(s.usable(), n.DataSet)
	if where != "" {
		found = slices.DeleteFunc(found, func(l *located) bool { return !l.isOn(where) })
	} else if slices.ContainsFunc(found, func(l *located) bool { return l.Kind != Archive }) {
		// Once it has been received, the name means the one on a volume.
		found = slices.DeleteFunc(found, func(l *located) bool { return l.Kind == Archive })
	}
	switch {
	case len(found) == 1 || len(found) > 1 && where != "":
		return found[0], nil
	case len(found) > 1:
		var places []string
		for _, l := range found {
			places = append(places, fmt.Sprintf("%s (%s)", l.Name.Volume, l.volumes[0].path))
		}
		return nil, fault.Errorf(ErrAmbiguous, "%s is on %s: say which volume", n, strings.Join(places, " and "))
	case len(damage) > 0:
		return nil, fault.Errorf(ErrNotFound, "data set %s was not found, but may be in what cannot be read: %v", n, damage[0])
	case where == "":
		return nil, fault.Errorf(ErrNotFound, "data set %s is not on any mounted volume", n)
	case n.Volume == "":
		return nil, s.absent(n, "is cataloged", where)
	}
	return nil, fault.Abendf("213-04", ErrNotFound, "data set %s is not on volume %s", n, strings.ToUpper(where))
}

// Stat describes a data set. The member in n is ignored.
func (s *System) Stat(n Name) (DataSet, error) {
	l, err := s.locate(n)
	if err != nil {
		return DataSet{}, err
	}
	return l.DataSet, nil
}

// asLibrary says why the data set's members cannot be used.
func (l *located) asLibrary() error {
	if l.opaque == nil && l.library == nil {
		return fault.Abendf("013-14", ErrInvalid, "%s is not a library, so it has no members", l.Name)
	}
	return l.opaque
}

// writable says why the data set cannot be changed now.
func (l *located) writable() error {
	for _, v := range l.volumes {
		if err := v.writable(); err != nil {
			return err
		}
	}
	return l.readOnly
}

// checkEndsHere refuses a change that would cut the data set off from a part that may be elsewhere.
func (l *located) checkEndsHere() error {
	if l.mayGoOn {
		return fault.Errorf(ErrNotMounted, "%s fills its space and is not marked as ending there, so it may go on: mount its next volume, or work on a copy", l.Name)
	}
	return nil
}

// contentsAs returns the data set's library or sequential store, if that has an optional ability.
func contentsAs[T any](l *located) (T, bool) {
	if ability, ok := l.library.(T); ok {
		return ability, true
	}
	ability, ok := l.sequential.(T)
	return ability, ok
}
