package edit

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"dslist/engine"
	"dslist/internal/prose"
	"dslist/panels/internal/app"
	"dslist/ui"
)

const elsewhere = "CREATE or REPLACE can store the lines in another data set, as in CREATE 'MY.LIB(NAME)' .ZF .ZL."

func (p *panel) end(s *ui.Screen) error {
	switch {
	case !p.ed.Changed():
	case p.hold == nil:
		return p.cancel(s)
	case p.modes.NoAutoSave:
		return ui.Fail("Data changed-SAVE/CANCEL", "AUTOSAVE is off. Enter SAVE to keep the changes, or CANCEL to drop them.")
	default:
		if err := p.save(s); err != nil {
			return err
		}
	}
	s.Close()
	return nil
}

func (p *panel) cancel(s *ui.Screen) error {
	title, text := "Confirm Cancel", "The changes to "+p.name+" have not been saved, and will be lost."
	if p.hold == nil {
		title, text = "View Warning", "View does not save, so the changes to "+p.name+" will be lost. CREATE and REPLACE can store them."
	}
	if !p.ed.Changed() || s.Confirm(title, text) {
		s.Close()
	} else {
		// As an error, this stops the END of a CANCEL that was entered with F3.
		s.Report(ui.Fail("Changes are kept", "Nothing was dropped or saved."))
	}
	return nil
}

// escape is Esc and Ctrl+C, which neither save nor drop changes without asking.
func (p *panel) escape(s *ui.Screen) error {
	if !p.ed.Changed() || p.hold == nil {
		return p.cancel(s)
	}
	const save, drop = 0, 1
	choice, ok := s.Choose("Unsaved Changes", p.name+" has been changed.", "Save and leave", "Discard the changes and leave", "Go on editing")
	if !ok || choice != save && choice != drop {
		return nil
	}
	if choice == save {
		if err := p.run(s, "SAVE"); err != nil || p.ed.Changed() {
			return err
		}
	}
	s.Close()
	return nil
}

func (p *panel) saveOptions() engine.SaveOptions {
	now := p.ed.Stats()
	if !now.On {
		return engine.SaveOptions{NoStats: true}
	}
	stats, _ := p.hold.Member.Stats()
	stats.Version, stats.Level, stats.Modified = now.Version, now.Level, p.ed.ModifiedLines()
	stats.Changed, stats.User = time.Time{}, "" // the engine fills these in
	return engine.SaveOptions{Stats: &stats}
}

func (p *panel) save(s *ui.Screen) error {
	if p.hold == nil {
		return ui.Fail("SAVE is not for View", "View changes nothing by itself. "+elsewhere)
	}
	records, o := p.ed.Records(), p.saveOptions()
	write := func(ctx context.Context) (engine.Notes, error) {
		notes, err := p.hold.Save(ctx, records, o)
		if err == nil {
			p.keeper.rebase(records)
		}
		return notes, err
	}
	notes, err := p.store(s, p.target, write)
	if errors.Is(err, engine.ErrChanged) && s.Confirm("Changed by Something Else",
		p.name+" is no longer what this edit read. Saving now replaces those other changes; COMPARE shows them.") {
		o.Overwrite = true
		notes, err = p.store(s, p.target, write)
	}
	if err != nil {
		m := app.Word(err)
		return ui.Fail(m.Short, fmt.Sprintf("%s was not saved, and the edit is still open: %s\n%s", p.name, m.Long, elsewhere))
	}
	p.ed.Saved()
	p.refresh()
	app.Outcome{
		Short: noun(p.env, p.target) + " saved", Long: p.name + " now has " + prose.Count(len(records), "line") + ".",
		Notes: slices.Concat(notes, p.deleteMoved(s)),
	}.Say(s)
	return nil
}

// store writes to a target. When a PDS is full, it offers to make room and to write again.
func (p *panel) store(s *ui.Screen, t app.Target, write func(context.Context) (engine.Notes, error)) (engine.Notes, error) {
	var notes engine.Notes
	for {
		failure := app.Work(s, "Saving "+p.env.Spell(t.Name()), func(ctx context.Context) error {
			more, err := write(ctx)
			notes = append(notes, more...)
			return err
		})
		if t.DataSet.Kind != engine.PDS || !errors.Is(failure, engine.ErrNoSpace) && !errors.Is(failure, engine.ErrDirectoryFull) {
			return notes, failure
		}
		done, err := p.makeRoom(s, t.DataSet.Name, failure)
		if err != nil {
			return nil, err
		}
		notes = append(notes, done...)
	}
}

// makeRoom returns failure itself if there is no remedy, or the user wants none.
func (p *panel) makeRoom(s *ui.Screen, library engine.Name, failure error) (notes engine.Notes, err error) {
	system, name, dead := p.env.System, p.env.Spell(library), 0
	err = app.Work(s, "Looking for dead space in "+name, func(ctx context.Context) error {
		dead, err = system.DeadMembers(ctx, library)
		return err
	})
	grow := errors.Is(failure, engine.ErrDirectoryFull)
	if err != nil || dead == 0 && !grow {
		return nil, failure
	}
	offer := "There is no room in " + name + ". Compress it, and save again?\n\nIts " +
		prose.Count(dead, "dead member") + " (deleted, or left behind by earlier saves) will go for good."
	if grow {
		offer = "The directory of " + name + " is full. Enlarge it, and save again? Members in its way are moved, and none is lost."
	}
	if !s.Confirm(app.Word(failure).Short, offer) {
		return nil, failure
	}
	err = app.Work(s, "Making room in "+name, func(ctx context.Context) error {
		if grow {
			notes, err = system.GrowDirectory(ctx, library, 0)
			return err
		}
		gain, err := system.Compress(ctx, library)
		notes = engine.Notes{name + " was compressed. " + gain.String()}
		return err
	})
	return notes, err
}
