package engine

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
	"dslist/engine/internal/record"
	"dslist/engine/internal/sequential"
)

// Source gives the records to write, once their format is settled and before anything is stored.
// Short fixed-length records are padded with blanks.
type Source func(Format) Records

// SourceOf is the Source of records that are in memory.
func SourceOf(records [][]byte) Source {
	return func(Format) Records { return record.FromSlice(records) }
}

// WriteOptions says how data is written.
type WriteOptions struct {
	// Format is what the writer brings; zero fields come from the data set. A library that has members keeps its own.
	Format Format
	// Append adds to the data; NoReplace refuses a member that exists.
	Append, NoReplace bool
	// ISPF statistics are kept up, or begun, unless the member has other user data or is of format U.
	// NoStats drops them instead. Stats gives them: Lines is counted, and zero dates, User, Version
	// and, with no Created, Initial are filled in.
	NoStats bool
	Stats   *Stats
	// OverwriteDirectory lets a PDS be written without a member name, which destroys its directory as it does on MVS.
	OverwriteDirectory bool
}

// Write replaces or creates a member, or replaces a sequential data set's records.
// It holds its locks while it reads the source.
func (s *System) Write(ctx context.Context, n Name, source Source, o WriteOptions) (Notes, error) {
	l, held, err := s.openToChange(ctx, n, using(), holding(n.Member), writing())
	if err != nil {
		return nil, err
	}
	defer held.release()
	return s.write(ctx, l, n.Member, source, o, func() error { return nil })
}

// write is Write for a caller that has the locks. check runs inside the transaction, before anything is written.
func (s *System) write(ctx context.Context, l *located, name MemberName, source Source, o WriteOptions, check func() error) (Notes, error) {
	store, err := l.target(name, o)
	if err != nil {
		return nil, err
	}
	out := output{spool: block.NewSpool(s.options.FS), options: o}
	defer out.spool.Close()
	if out.format, out.derived, err = l.settleFormat(store != nil, o); err != nil {
		return nil, err
	}
	if err := out.fill(ctx, l, name, source); err != nil {
		return nil, err
	}
	// A reader goes on to the end-of-file record, within the extents that it found: it would see part of what is appended.
	if _, plain := store.(sequential.Plain); plain || store != nil && !o.Append {
		held, err := s.take(ctx, l, moving())
		if err != nil {
			return nil, err
		}
		defer held.release()
	}
	return s.update(ctx, "save "+l.Name.With(name).String(), l.volumes, func(c *change) error {
		if err := check(); err != nil {
			return err
		}
		if store != nil {
			if l.Library {
				c.Notef("The directory of %s is overwritten: undo brings it back, and recover --deep finds the members that survive.", l.Name)
			}
			return about(l.Name, store.Write(c.Update, sequential.Output{Format: out.format, Derived: out.derived, Append: o.Append, Blocks: out.spool.All()}))
		}
		return c.editLibrary(l, name, func(lc *libraryChange) error {
			return errors.Join(lc.adoptFormat(out.format, out.derived), lc.store(NewMember{Name: name, Stats: o.Stats}, &out))
		})
	})
}

// target returns the store for writing without a member name, or nil for writing a member.
func (l *located) target(name MemberName, o WriteOptions) (sequential.Store, error) {
	switch {
	case !name.IsZero():
		return nil, l.asLibrary()
	case l.opaque != nil:
		return nil, l.opaque
	case l.KeyLength > 0 && !l.Library:
		return nil, keysLost(l.Name)
	case l.sequential != nil && o.Append:
		return l.sequential, l.checkEndsHere()
	case l.sequential != nil:
		return l.sequential, nil
	case l.Kind == PDS && o.OverwriteDirectory && !o.Append:
		return sequential.Plain{Parts: l.refs}, nil
	case l.Kind == PDS:
		return nil, fault.Errorf(ErrInvalid,
			"%s is a library: name a member, as in %[1]s(NAME); without one MVS would write over the directory and lose every member", l.Name)
	}
	return nil, fault.Abendf("S213-4C", ErrInvalid,
		"%s is a library that cannot be written without a member name: write to %[1]s(NAME); nothing was changed", l.Name)
}

// settleFormat returns the format to write in. Data that stays must still be readable in it.
func (l *located) settleFormat(whole bool, o WriteOptions) (Format, bool, error) {
	f, derived, err := l.outputFormat(o.Format, whole && o.Append)
	if err != nil && whole && o.Append && l.UsedTracks > 0 && l.RECFM != 0 && f.BlockSize > 0 && (f.RECFM != l.RECFM || f.LRECL != l.LRECL) {
		return f, false, fault.Abendf("013-60", ErrInvalid, "%s holds data in format %s, and cannot be extended as %s %d", l.Name, l.Format, f.RECFM, f.LRECL)
	}
	if err != nil || f == l.Format || whole && !o.Append || l.RECFM == 0 {
		return f, derived, err
	}
	kept := whole && l.UsedTracks > 0
	if !whole {
		for batch, err := range l.library.Entries() {
			// A directory block that cannot be read may name members.
			if kept = len(batch) > 0 || err != nil; kept {
				break
			}
		}
	}
	if kept && (f.RECFM != l.RECFM || f.LRECL != l.LRECL || f.BlockSize < l.BlockSize && l.Kind != Extended && !l.shape().logical()) {
		return f, false, fault.Abendf("013-60", ErrInvalid, "%s holds data in format %s, which could not be read as %s", l.Name, l.Format, f)
	}
	return f, derived, nil
}

func (lc *libraryChange) adoptFormat(f Format, derived bool) error {
	if f == lc.in.Format {
		return nil
	}
	return lc.SetFormat(f, derived)
}

// output is data that is ready to be stored.
type output struct {
	options WriteOptions
	format  Format
	derived bool
	spool   *block.Spool
	lines   int
}

// fill reads a source into the spool, after the member's present records when appending to one.
func (out *output) fill(ctx context.Context, l *located, name MemberName, source Source) error {
	streams := []Records{source(out.format)}
	var old *Reader
	if out.options.Append && !name.IsZero() {
		var err error
		if old, err = l.read(name, ReadOptions{}); err == nil {
			defer old.Close()
			streams = slices.Insert(streams, 0, old.All())
		} else if !errors.Is(err, ErrNotFound) {
			return err
		}
	}
	out.lines = 0
	counted := func(yield func([]byte, error) bool) {
		for _, records := range streams {
			for rec, err := range records {
				if out.lines++; err == nil && out.lines%4096 == 0 {
					err = ctx.Err()
				}
				if !yield(rec, err) {
					return
				}
			}
		}
	}
	err := out.spool.Fill(record.Pack(out.format, l.wholeBlocks(out.format, counted)))
	if Abend(err) != "" {
		return about(l.Name.With(name), err)
	} else if err == nil && old != nil && old.keyed {
		return keysLost(old.Name)
	}
	return err
}

// NewMember is one member for WriteMembers.
type NewMember struct {
	Name    MemberName
	Records Source
	// Stats is as in WriteOptions. UserData, if it is not nil, is stored as it is instead; it cannot hold TTRs.
	Stats    *Stats
	UserData []byte
	// Aliases are entered with it, each with its own Name and UserData.
	Aliases []Member
	// AnyName admits a name that MVS would not take, for bringing back what was in a library before.
	AnyName bool
}

// store puts spooled data in the library.
func (lc *libraryChange) store(m NewMember, out *output) error {
	e, exists, err := lc.lookup(m.Name)
	switch {
	case err != nil:
		return err
	case exists && out.options.NoReplace:
		return lc.checkNew(m.Name)
	case !exists && !m.AnyName:
		if err := names.CheckMember(m.Name); err != nil {
			return err
		}
	case e.Pointers > 0:
		return fault.Errorf(ErrUnsupported,
			"%s is a load module, whose directory entry would not fit other data: copy a module over it, or delete it first", lc.in.Name.With(m.Name))
	case e.Alias:
		lc.Notef("%s was an alias, and is now a member of its own.", m.Name)
	}
	e.Alias = false
	switch old, had := e.Stats(); {
	case m.UserData != nil:
		e.UserData = m.UserData
	case !had && len(e.UserData) > 0, out.format.RECFM.Undefined():
	case out.options.NoStats:
		e.UserData = nil
	case m.Stats != nil:
		e = member.WithStats(e, lc.system.completeStats(*m.Stats, out.lines))
	case had:
		next := Stats{Version: old.Version, Level: old.Level + 1, Created: old.Created, Initial: old.Initial, Modified: old.Modified}
		e = member.WithStats(e, lc.system.completeStats(next, out.lines))
	default:
		e = member.WithStats(e, lc.system.completeStats(Stats{}, out.lines))
	}
	entries := []Member{e}
	for _, alias := range m.Aliases {
		entries = append(entries, Member{Name: alias.Name, Alias: true, UserData: alias.UserData})
	}
	for _, e := range entries {
		if len(e.UserData) > member.MaxUserData || len(e.UserData)%2 != 0 {
			return fault.Errorf(ErrInvalid, "the user data of %s must have an even length of at most 62 bytes, not %d", e.Name, len(e.UserData))
		}
	}
	return lc.put(entries, out.spool.All())
}

// WriteMembers writes any number of members to the library n as one transaction, with one pass over its directory.
// With [Options.Wait] it starts on members afresh after it has waited for one.
func (s *System) WriteMembers(ctx context.Context, n Name, members iter.Seq2[NewMember, error], o WriteOptions) (Notes, error) {
	out := output{spool: block.NewSpool(s.options.FS), options: o}
	defer out.spool.Close()
	return s.updateLibrary(ctx, fmt.Sprintf("put members in %s", n.DataSet), n, func(lc *libraryChange) (err error) {
		if out.format, out.derived, err = lc.in.settleFormat(false, o); err != nil {
			return err
		}
		if err := lc.adoptFormat(out.format, out.derived); err != nil {
			return err
		}
		for m, err := range members {
			if m.Stats == nil {
				m.Stats = o.Stats
			}
			if err == nil {
				err = out.fill(ctx, lc.in, m.Name, m.Records)
			}
			if err == nil {
				err = lc.store(m, &out)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}
