package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"dslist/engine"
	"dslist/internal/prose"
)

type recoverFlags struct {
	engine.RecoverOptions
	ttr                             engine.TTR
	as, like, to, rebuild, toVolume string
	replace, one                    bool // one: --ttr was given
}

func (a *app) recoverCommand() *cobra.Command {
	o := &recoverFlags{}
	cmd := &cobra.Command{
		Use:        "recover DSN",
		Short:      "List and restore deleted and replaced members",
		SuggestFor: []string{"undelete", "restore"},
		Long: `A deleted or replaced member of a PDS stays on the disk until a compress. This lists such dead members,
oldest first, with a guess at each name. DSN(MEMBER) lists the likely earlier versions of one, newest first.

--ttr alone shows one. With --as it is restored: in place, which only adds a directory entry, or into
another library. A load module also needs --like, a member from which to borrow its attributes.

--deep needs no directory, and reads to the end of the extents: it finds what a compress left behind,
and what survives an overwritten directory. Save nothing in that library first.`,
		Example: `  dslist recover SYS1.PROCLIB
  dslist recover SYS1.PROCLIB --ttr 000103
  dslist recover SYS1.PROCLIB --ttr 000103 --as JES2OLD
  dslist recover SYS1.PROCLIB --ttr 000103 --as 'MY.PROCLIB(JES2)'
  dslist recover MY.LOADLIB --ttr 000005 --as PAYOLD --like PAYUPD
  dslist recover SYS1.PROCLIB --to MY.PROCLIB.DUMP
  dslist recover MY.SOURCE --deep --rebuild MY.SOURCE2`,
	}
	f := cmd.Flags()
	f.Var(parsed(&o.ttr, engine.ParseTTR), "ttr", "the dead member that starts at this `HEX` address")
	f.StringVar(&o.as, "as", "", "restore it as this `MEMBER`, or as DSN(MEMBER) in another library")
	f.BoolVar(&o.replace, "replace", false, "let --as take the name of a live member")
	f.StringVar(&o.like, "like", "", "borrow a load module's attributes from this `MEMBER`, or DSN(MEMBER)")
	f.StringVar(&o.to, "to", "", "copy all members, live and dead, into this new sequential `DSN`, with a marker after each")
	f.StringVar(&o.rebuild, "rebuild", "", "copy all members into this new library `DSN`; dead ones are named after their TTRs")
	f.StringVar(&o.toVolume, "to-volume", "", "the volume `SER` of the other data set")
	f.BoolVar(&o.Deep, "deep", false, "do without the directory, and read past DS1LSTAR")
	f.Var(parsed(&o.RECFM, engine.ParseRECFM), "recfm", "the members' record `FORMAT`, if the DSCB has lost it")
	f.Var(parsed(&o.LRECL, count), "lrecl", "their record length in `BYTES`, likewise")
	cmd.MarkFlagsMutuallyExclusive("ttr", "rebuild")
	cmd.MarkFlagsMutuallyExclusive("to", "rebuild")
	cmd.RunE = a.named(func(ctx context.Context, s *engine.System, n engine.Name, _ []string) error {
		if o.one = f.Changed("ttr"); o.one && o.to != "" {
			if err := o.restoreInto(); err != nil {
				return err
			}
		}
		switch {
		case f.Changed("as") && (!o.one || o.as == ""):
			return usagef("--as needs a name, and --ttr to say which dead member")
		case o.as == "" && (o.replace || o.like != ""):
			return usagef("--replace and --like go with --as")
		case !n.Member.IsZero() && o.to+o.rebuild != "":
			return wholeDataSet(n)
		}
		r, err := s.Recover(ctx, n, o.RecoverOptions)
		if err != nil {
			return err
		}
		defer r.Close()
		a.notes(r.Notes)
		switch {
		case o.as != "":
			return a.restore(ctx, s, r, o)
		case o.one:
			return a.showDead(s, r, o.ttr)
		case o.to != "":
			return a.salvage(ctx, s, o.to, o.toVolume, r.Dump)
		case o.rebuild != "":
			return a.salvage(ctx, s, o.rebuild, o.toVolume, r.Rebuild)
		case !n.Member.IsZero():
			return a.listDead(s, n, r.History(n.Member))
		}
		return a.listDead(s, r.Name, r.Dead)
	})
	return cmd
}

// restoreInto takes --to, where it comes with --ttr, as the library of --as.
func (o *recoverFlags) restoreInto() error {
	switch library := strings.Trim(o.to, "'"); {
	case o.as == "" && strings.Contains(library, "("):
		o.as = library
	case o.as != "" && !strings.Contains(library+o.as, "("):
		o.as = library + "(" + o.as + ")"
	default:
		return usagef("to restore one member into another library, give --as MEMBER --to LIBRARY; --to without --ttr copies them all")
	}
	o.to = ""
	return nil
}

type deadJSON struct {
	TTR      string   `json:"ttr"`
	Records  int      `json:"records"`
	Bytes    int64    `json:"bytes"`
	Guess    string   `json:"guess"`
	Basis    string   `json:"basis"`
	Preview  []string `json:"preview"`
	Module   bool     `json:"load_module"`
	PastEnd  bool     `json:"past_end"`
	Fragment bool     `json:"fragment"`
	Doubt    string   `json:"fragment_reason,omitempty"`
}

func (a *app) listDead(s *engine.System, n engine.Name, dead []engine.DeadMember) error {
	const previewWidth = 36
	page, list := s.CodePage(n), []deadJSON{}
	var rows [][]string
	for _, d := range dead {
		row := deadJSON{d.TTR.String(), d.Records, d.Bytes, "", d.Basis, []string{}, d.Module, d.PastEnd, d.Fragment != "", d.Fragment}
		for _, line := range d.Preview {
			row.Preview = append(row.Preview, page.Display(line))
		}
		guess, first := "", []rune(strings.Join(strings.Fields(strings.Join(row.Preview, " | ")), " "))
		if !d.Guess.IsZero() {
			row.Guess = d.Guess.Spell(page)
			guess = row.Guess + "?"
		}
		if row.Fragment {
			first = append([]rune("(fragment?) "), first...)
		}
		list = append(list, row)
		rows = append(rows, []string{row.TTR, strconv.Itoa(d.Records), guess, d.Basis, string(first[:min(len(first), previewWidth)])})
	}
	switch {
	case a.json:
		return a.printJSON(list)
	case len(dead) > 0:
		a.printTable([]string{"TTR", ">Records", "Guess", "Because", "Begins"}, rows)
	case n.Member.IsZero():
		a.say("%s has no dead members.", spell(s, n))
	default:
		a.say("No dead member resembles %s.", spell(s, n))
	}
	return nil
}

func (a *app) showDead(s *engine.System, r *engine.Recovery, at engine.TTR) error {
	if a.json {
		return usagef("--ttr alone prints text: leave out --json")
	}
	records, err := r.Read(at)
	if err != nil {
		return err
	}
	defer records.Close()
	page := s.CodePage(r.Name)
	for rec, err := range records.All() {
		if err != nil {
			return err
		}
		line := page.Display(rec)
		if r.Format.RECFM.Fixed() {
			line = strings.TrimRight(line, " ")
		}
		a.say("%s", line)
	}
	return nil
}

// memberOrName reads MEMBER, which gives a name without a data set, or DSN(MEMBER).
func memberOrName(s *engine.System, text string) (n engine.Name, err error) {
	switch {
	case strings.Contains(text, "("):
		return s.ParseName(text)
	case text != "":
		n.Member, err = s.ParseMember(text)
	}
	return n, err
}

type restoredJSON struct {
	Name    string `json:"name"`
	TTR     string `json:"ttr,omitempty"`
	Members int    `json:"members"`
}

func (a *app) restore(ctx context.Context, s *engine.System, r *engine.Recovery, o *recoverFlags) error {
	to, err := memberOrName(s, o.as)
	if err != nil {
		return err
	}
	like, err := memberOrName(s, o.like)
	if err != nil {
		return err
	}
	if to.Volume = o.toVolume; to.DataSet.IsZero() {
		to.DataSet = r.Name.DataSet
	}
	notes, err := r.Restore(ctx, o.ttr, to, engine.RestoreOptions{Replace: o.replace, Like: like})
	switch {
	case errors.Is(err, engine.ErrExists) && !o.replace:
		return fmt.Errorf("%w; choose another name, or give --replace", err)
	case errors.Is(err, engine.ErrInvalid) && o.like == "" && slices.ContainsFunc(r.Dead, func(d engine.DeadMember) bool { return d.TTR == o.ttr && d.Module }):
		return fmt.Errorf("%w, with --like MEMBER", err)
	case err != nil:
		return err
	}
	a.notes(notes)
	return a.result(restoredJSON{spell(s, to), o.ttr.String(), 1}, "Restored TTR %s as %s.", o.ttr, spell(s, to))
}

func (a *app) salvage(ctx context.Context, s *engine.System, name, volume string, create func(context.Context, engine.Name) (int, engine.Notes, error)) error {
	to, err := s.ParseName(name)
	if err != nil {
		return err
	}
	to.Volume = volume
	members, notes, err := create(ctx, to)
	if err := a.done(notes, err); err != nil {
		return err
	}
	return a.result(restoredJSON{Name: spell(s, to), Members: members}, "Copied %s to %s.", prose.Count(members, "member"), spell(s, to))
}
