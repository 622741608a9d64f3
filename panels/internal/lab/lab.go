// Package lab is a PDS and a PDSE side by side, which get the same actions.
package lab

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"dslist/engine"
	"dslist/internal/chart"
	"dslist/panels/internal/app"
	"dslist/panels/internal/diskmap"
	"dslist/panels/internal/scratch"
	"dslist/ui"
)

const (
	mostLines   = 5000
	mostActions = 1000
)

type panel struct {
	env *app.Env
	bench
}

// Show opens the lab on a scratch volume of its own.
func Show(s *ui.Screen, env *app.Env) error {
	system, err := scratch.Open()
	if err != nil {
		return err
	}
	if err = app.Work(s, "Making the lab's volume", func(ctx context.Context) error { return furnish(ctx, system) }); err == nil {
		err = ShowOn(s, env.With(system))
	}
	return errors.Join(err, system.Close())
}

// Fits reports whether a system has the two libraries that ShowOn works on.
func Fits(system *engine.System) bool {
	_, err := newBench(context.Background(), system)
	return err == nil
}

// ShowOn opens the lab on LAB.PDS and LAB.PDSE of a scratch system.
func ShowOn(s *ui.Screen, env *app.Env) error {
	p := &panel{env: env}
	err := p.work(s, func(ctx context.Context, b *bench) (err error) {
		*b, err = newBench(ctx, env.System)
		return err
	})
	if err == nil {
		s.Show(p)
	}
	for i := range p.sides {
		p.sides[i].release()
	}
	return err
}

// work lets f change the bench, and maps both libraries afresh.
func (p *panel) work(s *ui.Screen, f func(context.Context, *bench) error) error {
	b := p.bench
	err := app.Work(s, "Working on both libraries", func(ctx context.Context) error {
		if err := f(ctx, &b); err != nil {
			return err
		}
		return b.survey(ctx)
	})
	p.bench = b
	return err
}

func (p *panel) Frame() ui.Frame {
	return ui.Frame{
		Title: "LAB - PDS against PDSE", Status: "Scratch volume, in memory",
		About: "Each command goes to both libraries. Under each map are the blocks, or 4,096-byte pages, that the engine read and wrote for it. " +
			"Without a name, a command picks one at random.\n\n" +
			"A PDS lookup counts as one block, because the disk itself searches the keys, though that takes longer the later the name comes. " +
			"The PDSE behaves like IBM's, but its layout, and so its page counts, are dslist's own.",
		Commands: []ui.Command{
			{Name: "ADD", Short: []string{"A"}, Example: "ADD AAAA, or ADD BIG 900", Help: "Adds a member, of so many lines.",
				Run: p.onMember(false, func(b *bench, name engine.MemberName, lines int) action { return b.write(name, lines, true) })},
			{Name: "REPLACE", Short: []string{"R", "REP"}, Example: "R AAAA 50", Help: "Saves a new version of a member.",
				Run: p.onMember(true, func(b *bench, name engine.MemberName, lines int) action { return b.write(name, lines, false) })},
			{Name: "DELETE", Short: []string{"D", "DEL"}, Help: "Deletes a member.",
				Run: p.onMember(true, func(b *bench, name engine.MemberName, _ int) action { return b.delete(name) })},
			{Name: "FIND", Short: []string{"F"}, Help: "Looks a member up, as BLDL does, and lights it up.",
				Run: p.onMember(true, func(b *bench, name engine.MemberName, _ int) action { return b.find(name) })},
			{Name: "COMPRESS", Short: []string{"Z"}, Help: "Compresses both.",
				Run: func(s *ui.Screen, _ string) error { return p.onBoth(s, p.compress) }},
			{Name: "RANDOM", Short: []string{"RAN"}, Example: "RANDOM 500", Run: p.random,
				Help: "Does 100 actions at random, or so many. Whenever the PDS is full, it is compressed."},
			{Name: "HOLD", Example: "HOLD AAAA", Help: "Keeps a member open, as a slow reader would. Replace it, and see what is left pending.",
				Run: p.onMember(true, func(b *bench, name engine.MemberName, _ int) action { return b.hold(name) })},
			{Name: "RELEASE", Short: []string{"REL"}, Help: "Lets that reader finish.", Run: func(s *ui.Screen, _ string) error {
				return p.onBoth(s, func(_ context.Context, sd *side) (string, error) { sd.release(); return "No reader is left", nil })
			}},
			{Name: "MAP", Example: "MAP PDSE", Help: "Shows the PDS or the PDSE at full size, from where its tracks can be inspected.", Run: p.showMap},
		},
	}
}

func (p *panel) onMember(existing bool, choose func(*bench, engine.MemberName, int) action) func(*ui.Screen, string) error {
	return func(s *ui.Screen, operands string) error {
		text, count, _ := strings.Cut(operands, " ")
		lines, err := number(strings.TrimSpace(count), 0, mostLines)
		if err != nil {
			return err
		}
		return p.report(s, p.work(s, func(ctx context.Context, b *bench) error {
			members, err := b.members(ctx)
			if err == nil && text == "" {
				b.touched, err = b.pick(members, existing)
			} else if err == nil {
				b.touched, err = b.system.ParseMember(text)
			}
			if err == nil {
				b.begin()
				b.do(ctx, choose(b, b.touched, lines))
			}
			return err
		}))
	}
}

func (p *panel) onBoth(s *ui.Screen, act action) error {
	return p.report(s, p.work(s, func(ctx context.Context, b *bench) error {
		b.touched = engine.MemberName{}
		b.begin()
		b.do(ctx, act)
		return nil
	}))
}

// report puts a side's refusal behind F1. It is no error of the command: the other side may have done well.
func (p *panel) report(s *ui.Screen, err error) error {
	if failure := cmp.Or(p.sides[0].failure, p.sides[1].failure); err == nil && failure != nil {
		s.Say("F1 says why", failure.Error())
	}
	return err
}

func number(text string, byDefault, most int) (int, error) {
	if text == "" {
		return byDefault, nil
	}
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 || n > most {
		return 0, ui.Fail("Invalid number", fmt.Sprintf("%s is not a number from 1 to %d.", text, most))
	}
	return n, nil
}

// random works in batches, so that the maps are drawn as it goes.
func (p *panel) random(s *ui.Screen, operands string) error {
	const batch = 5
	count, err := number(operands, 100, mostActions)
	if err != nil {
		return err
	}
	p.begin()
	for done := 0; done < count && err == nil; {
		err = p.work(s, func(ctx context.Context, b *bench) error {
			for end := min(done+batch, count); done < end; {
				err := b.doRandom(ctx)
				if done++; b.sides[0].failure != nil || b.sides[1].failure != nil {
					count, end = done, done
				}
				if err != nil {
					return err
				}
			}
			b.touched = engine.MemberName{}
			for i := range b.sides {
				sd := &b.sides[i]
				sd.outcome = fmt.Sprintf("%s, full %s", chart.Count(done, "action"), chart.Count(sd.compresses, "time"))
			}
			return nil
		})
	}
	return p.report(s, err)
}

func (p *panel) showMap(s *ui.Screen, which string) error {
	name, ok := map[string]engine.Name{"": p.sides[0].name, "PDS": p.sides[0].name, "PDSE": p.sides[1].name}[strings.TrimPrefix(strings.ToUpper(which), "LAB.")]
	if !ok {
		return ui.Fail("Enter PDS or PDSE", "In the lab, MAP takes PDS or PDSE.")
	}
	if err := diskmap.Show(s, p.env, name); err != nil {
		return err
	}
	return p.work(s, func(context.Context, *bench) error { return nil })
}

func (p *panel) Draw(c *ui.Canvas) {
	col := 1
	for _, command := range [...]string{"ADD", "REPLACE", "DELETE", "FIND", "COMPRESS", "RANDOM", "HOLD", "RELEASE"} {
		c.Stop(0, col+1)
		col = c.Button(0, col, ui.White, "["+command+"]", command) + 1
	}
	top, half := 1, c.Width()/2
	if c.Height() > 20 {
		top++
	}
	const figures = 4
	legend := max(p.sides[0].legend.Draw(c.Sub(0, 0, 0, half)), p.sides[1].legend.Draw(c.Sub(0, 0, 0, half)))
	for i := range p.sides {
		sd, area := &p.sides[i], c.Sub(top, i*half, c.Height(), half)
		m, lit := sd.legend.Map, engine.Name{}
		if !p.touched.IsZero() {
			lit = sd.name.With(p.touched)
		}
		sd.drawHeading(area)
		grid := chart.FitAll(m, half, area.Height()-1-legend-figures)
		grid.Draw(area.Sub(1, 0, grid.Height(), half), p.env.Page(), lit)
		sd.legend.Draw(area.Sub(1+grid.Height(), 0, legend, half))
		sd.drawFigures(area.Sub(min(2+grid.Height()+legend, area.Height()-figures), 0, figures, half))
	}
}

func (sd *side) drawHeading(c *ui.Canvas) {
	dead := int64(0)
	for _, t := range sd.legend.Totals {
		if t.Use == engine.UseDead {
			dead = t.Bytes
		}
	}
	style := ui.Green
	if dead > 0 {
		style = ui.Red
	}
	c.Rule(0, ui.Blue, '─', "")
	c.Text(0, 2, ui.White, " "+strings.TrimPrefix(sd.name.String(), "LAB.")+" ")
	c.Right(0, c.Width()-2, style, " "+chart.Count(dead, "dead byte")+" ")
}

func (sd *side) drawFigures(c *ui.Canvas) {
	if sd.failure != nil {
		c.Text(0, 1, ui.Red|ui.Bold, app.Word(sd.failure).Short)
	} else {
		c.Text(0, 1, ui.Yellow, sd.outcome)
	}
	unit := "Blocks"
	if sd.legend.Map.Kind == engine.PDSE {
		unit = "Pages"
	}
	c.Text(1, 1, ui.Blue, fmt.Sprintf("%-9s%6s%8s%14s", unit, "Read", "Written", "In all"))
	for i, row := range [...]struct {
		label                              string
		read, written, allRead, allWritten int64
	}{
		{"Directory", sd.last.DirectoryRead, sd.last.DirectoryWritten, sd.total.DirectoryRead, sd.total.DirectoryWritten},
		{"Data", sd.last.DataRead, sd.last.DataWritten, sd.total.DataRead, sd.total.DataWritten},
	} {
		c.Text(2+i, 1, ui.Green, row.label)
		col := c.Text(2+i, 10, ui.White, fmt.Sprintf("%6d%8d", row.read, row.written))
		c.Text(2+i, col, ui.Turquoise, fmt.Sprintf("%14s", fmt.Sprintf("%d/%d", row.allRead, row.allWritten)))
	}
}
