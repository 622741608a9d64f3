package engine

import (
	"context"
	"fmt"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
	"dslist/engine/internal/pds"
)

// RestoreOptions says how a dead member comes back.
type RestoreOptions struct {
	// Replace lets it take the name of a live member. In its own library, that one is then dead in its turn.
	Replace bool
	// Like is the member whose attributes a load module borrows. Without a data set, it is in the same library.
	Like Name
}

// Restore gives the dead member at a TTR the name to. In its own library, which is meant when to has no data set,
// that only adds a directory entry. Another library is created if need be. Dead stays as it was found.
func (r *Recovery) Restore(ctx context.Context, at TTR, to Name, o RestoreOptions) (Notes, error) {
	p, err := r.deadAt(at)
	if err != nil {
		return nil, err
	}
	if err := names.CheckMember(to.Member); err != nil {
		return nil, err
	}
	if err := r.unchanged(); err != nil {
		return nil, err
	}
	e, notes, err := r.entryFor(ctx, p, o.Like)
	if err != nil {
		return nil, err
	}
	if why := r.Dead[p.dead].Fragment; why != "" {
		notes = append(notes, fmt.Sprintf("%s may be a fragment: %s.", to.Member, why))
	}
	if e.Name = to.Member; to.DataSet.IsZero() || to.DataSet == r.Name.DataSet && to.Volume == "" {
		to = r.Name.With(to.Member)
	}
	target, err := r.system.locateTarget(r.source, to)
	if err != nil {
		return nil, err
	}
	label := fmt.Sprintf("restore %s from TTR %s", to, at)
	var more Notes
	if target != nil && target.Name == r.Name {
		more, err = r.restoreInPlace(ctx, label, p.Piece, e, o.Replace)
	} else {
		more, err = r.copyOut(ctx, label, r.asLibrary(), target, to, [][]Member{{e}}, o.Replace)
	}
	if err != nil {
		return nil, err
	}
	return append(notes, more...), nil
}

// unchanged refuses to go by a scan of tracks past DS1LSTAR once a save may have written there.
func (r *Recovery) unchanged() error {
	now, err := r.library.End()
	if err == nil && now != r.end && slices.ContainsFunc(r.pieces, func(p piece) bool { return p.PastEnd }) {
		return fault.Errorf(ErrChanged, "%s has been written since it was searched, perhaps over what was found: search it again", r.Name)
	}
	return err
}

// entryFor returns the directory entry of a dead member, without a name.
func (r *Recovery) entryFor(ctx context.Context, p piece, like Name) (Member, Notes, error) {
	switch module := r.Dead[p.dead].Module; {
	case module && like.Member.IsZero():
		return Member{}, nil, fault.Errorf(ErrInvalid,
			"TTR %s is a load module, which cannot run without attributes: name a member like it to borrow them from", p.First)
	case !module && !like.Member.IsZero():
		return Member{}, nil, fault.Errorf(ErrInvalid, "TTR %s is not a load module, so it has no use for the attributes of %s", p.First, like.Member)
	case !module:
		return Member{TTR: p.First}, nil, nil
	case like.DataSet.IsZero():
		like = r.Name.With(like.Member)
	}
	model, err := r.system.Read(ctx, like, ReadOptions{})
	if err != nil {
		return Member{}, nil, err
	}
	defer model.Close()
	modelBlocks, err := block.Collect(block.All(model.blocks))
	if err != nil {
		return Member{}, nil, about(like, err)
	}
	own, err := r.library.OpenPiece(p.Piece)
	if err != nil {
		return Member{}, nil, about(r.Name, err)
	}
	blocks, err := block.Collect(block.All(own))
	if err != nil {
		return Member{}, nil, about(r.Name, err)
	}
	e, assumed, err := member.Rebuild(blocks, model.Member, modelBlocks)
	if err != nil {
		return Member{}, nil, fmt.Errorf("the load module at TTR %s was not restored: %w", p.First, err)
	}
	notes := Notes{fmt.Sprintf("Its attributes, the authorisation code among them, are those of %s; its size and TTRs come from its own blocks.", like.Member)}
	if assumed {
		notes = append(notes, fmt.Sprintf("Its entry point is not certain: it lacks the entry section of %s, so its very start was assumed.", like.Member))
	}
	return e, notes, nil
}

func (r *Recovery) restoreInPlace(ctx context.Context, label string, p pds.Piece, e Member, replace bool) (Notes, error) {
	switch {
	case !r.directory || r.source.Kind != PDS:
		return nil, fault.Errorf(ErrDamaged, "%s has no directory to enter %s in: restore it into another library, or rebuild them all", r.Name, e.Name)
	case !p.Closed:
		return nil, fault.Errorf(ErrDamaged, "TTR %s has no end-of-file record, so it cannot be a member where it lies: restore it into another library", p.First)
	}
	notes, err := r.system.updateLibrary(ctx, label, r.Name, func(lc *libraryChange) error {
		if err := r.unchanged(); err != nil {
			return err
		}
		old, exists, err := lc.lookup(e.Name)
		if exists && !replace {
			return lc.checkNew(e.Name)
		}
		var aliases []Member
		if exists {
			aliases, err = lc.aliasesOf(old)
		}
		if err != nil {
			return err
		}
		for _, alias := range aliases {
			if alias.Pointers > 0 || e.Pointers > 0 {
				lc.Notef("Alias %s keeps the replaced version of %s: its entry point is for that one.", alias.Name, e.Name)
				continue
			}
			alias.TTR = e.TTR
			if err := lc.Stow(alias); err != nil {
				return err
			}
		}
		if err := r.library.Reclaim(lc.Update, p.Last); err != nil {
			return err
		}
		return lc.Stow(e)
	})
	if err == nil && p.PastEnd {
		r.end = max(r.end, p.Last)
	}
	return notes, err
}
