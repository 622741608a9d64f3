package info

import (
	"context"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"dslist/engine"
	"dslist/panels/internal/app"
	"dslist/ui"
)

// Long shows all that is known of a data set, or of the target's member.
func Long(s *ui.Screen, env *app.Env, t app.Target) (app.Outcome, error) {
	if !t.Member.IsZero() {
		return app.Outcome{Mark: "Info"}, member(s, env, t)
	}
	return app.Outcome{Mark: "Info - I"}, dataSet(s, env, t.DataSet.Name, false)
}

// Short leaves out what a data set holds, and where.
func Short(s *ui.Screen, env *app.Env, t app.Target) (app.Outcome, error) {
	return app.Outcome{Mark: "Info - S"}, dataSet(s, env, t.DataSet.Name, true)
}

func dataSet(s *ui.Screen, env *app.Env, n engine.Name, short bool) error {
	var info engine.Info
	err := app.Work(s, "Reading "+env.Spell(n), func(ctx context.Context) (err error) {
		info, err = env.System.Info(ctx, n)
		return err
	})
	if err != nil {
		return err
	}
	if short {
		info.Facts = slices.DeleteFunc(info.Facts, func(f engine.Fact) bool {
			return !slices.Contains([]string{"General Data", "Current Allocation", "Dates", "Problems"}, f.Group)
		})
	}
	// With the dates last, both columns fit on 24 rows.
	isDate := func(f engine.Fact) bool { return f.Group == "Dates" }
	facts := slices.DeleteFunc(slices.Clone(info.Facts), isDate)
	facts = append(facts, slices.DeleteFunc(info.Facts, func(f engine.Fact) bool { return !isDate(f) })...)
	s.Show(&sheet{title: "Data Set Information", subject: env.Spell(n), facts: facts,
		about: "What the VTOC and the data set itself say of it."})
	return nil
}

func member(s *ui.Screen, env *app.Env, t app.Target) error {
	var m engine.Member
	var aliases []engine.MemberName
	err := app.Work(s, "Reading the directory", func(ctx context.Context) (err error) {
		if m, err = env.System.Member(t.Name()); err == nil {
			aliases, err = env.System.Aliases(ctx, t.Name())
		}
		return err
	})
	if err != nil {
		return app.Reword(err, engine.ErrNotFound, "Member not found")
	}
	const entry, statistics, module = "Directory Entry", "Statistics", "Load Module"
	p := &sheet{title: "Member Information", subject: env.Spell(t.Name()), about: "What the directory says of the member."}
	p.add(entry, "TTR", m.TTR.String())
	p.add(entry, "Alias", map[bool]string{true: "YES", false: "NO"}[m.Alias])
	p.count(entry, "User data bytes", len(m.UserData))
	for _, alias := range aliases {
		p.add(entry, "Has the alias", alias.Display(env.CodePage(t.DataSet)))
	}
	if st, ok := m.Stats(); ok {
		p.add(statistics, "Version and level", fmt.Sprintf("%02d.%02d", st.Version, st.Level))
		p.add(statistics, "Created", st.Created.Format("2006/01/02"))
		p.add(statistics, "Changed on", st.Changed.Format("2006/01/02"))
		p.add(statistics, "Changed at", st.Changed.Format("15:04:05"))
		p.add(statistics, "User id", st.User)
		p.count(statistics, "Current lines", st.Lines)
		p.count(statistics, "Initial lines", st.Initial)
		p.count(statistics, "Modified lines", st.Modified)
	} else if mod, ok := m.Module(); ok {
		p.add(module, "Size", fmt.Sprintf("%08X", mod.Size))
		p.add(module, "Entry point", fmt.Sprintf("%08X", mod.EntryPoint))
		p.count(module, "Authorization code", mod.AC)
		p.add(module, "AMODE", mod.AMODE)
		p.add(module, "RMODE", mod.RMODE)
		p.add(module, "Attributes", strings.Join(mod.Attributes, " "))
	}
	offset := 0
	for chunk := range slices.Chunk(m.UserData, 16) {
		p.add("User Data", fmt.Sprintf("At offset %d", offset), strings.ToUpper(hex.EncodeToString(chunk)))
		offset += len(chunk)
	}
	s.Show(p)
	return nil
}
