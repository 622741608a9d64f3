package pdse

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strconv"

	"dslist/engine"
	"dslist/panels/internal/app"
	"dslist/panels/internal/browse"
	"dslist/panels/internal/listing"
	"dslist/ui"
)

// maxCompared bounds each side of a comparison, which is made in memory.
const maxCompared = 256 << 20

// generationList shows the versions of one member. Rows go by their numbers, which outlast a restore.
type generationList struct {
	env     *app.Env
	target  app.Target
	rows    []engine.Generation
	table   ui.Table[int]
	marks   map[int]string
	outcome app.Outcome
}

func showGenerations(s *ui.Screen, env *app.Env, t app.Target) (app.Outcome, error) {
	l := &generationList{env: env, target: t, marks: map[int]string{}}
	if err := l.load(s); err != nil {
		return app.Outcome{}, app.Reword(err, engine.ErrUnsupported, "No generations")
	}
	l.table = ui.Table[int]{
		Len: func() int { return len(l.rows) }, Key: func(i int) int { return l.rows[i].Number }, Row: l.drawRow,
		End: func(c *ui.Canvas) { c.Text(0, markColumn, ui.Blue, "**End**") },
	}
	s.Show(l)
	return l.outcome, nil
}

func (l *generationList) load(s *ui.Screen) error {
	var rows []engine.Generation
	err := app.Work(s, "Reading the directory", func(ctx context.Context) (err error) {
		rows, err = l.env.System.Generations(ctx, l.target.Name())
		return err
	})
	if err == nil {
		l.rows = rows
	}
	return err
}

func (l *generationList) Frame() ui.Frame {
	return ui.Frame{
		Title: "GENERATIONS - " + l.env.Spell(l.target.Name()), Status: l.table.Status(),
		About: "Generation 0 is the member as it is now, -1 what it was before the last save, and so on. " +
			"The Number of an older version never changes. Generations follow a member when it is renamed, and go when it is deleted.",
		LineCommands: l.actions(engine.Generation{}).Help(),
		Commands: []ui.Command{
			{Name: "REFRESH", Short: []string{"REF"}, Help: "Reads the list again.", Run: func(s *ui.Screen, _ string) error { return l.load(s) }},
			{Name: "RESET", Short: []string{"RES"}, Help: "Clears line commands and marks.", Run: func(*ui.Screen, string) error {
				l.table.Reset()
				clear(l.marks)
				return nil
			}},
		},
		Amount: &l.env.Profile.Scroll.List, Scroll: l.table.Scroll, Upright: true, Enter: l.enter,
	}
}

func (l *generationList) enter(s *ui.Screen) error {
	run := func(number int, command, _ string) error {
		g := l.rows[slices.IndexFunc(l.rows, func(g engine.Generation) bool { return g.Number == number })]
		a, operands, err := l.actions(g).Resolve(s, command, l.title(g))
		if a.Run == nil {
			return err
		}
		done, err := a.Run(s, l.env, l.target, operands)
		if err == nil && done.Mark != "" {
			l.marks[number] = "*" + done.Mark
			done.Say(s)
		}
		return err
	}
	var err error
	if i, onRow := l.table.Cursor(); onRow && !l.table.Pending() {
		err = run(l.rows[i].Number, "B", "")
	} else {
		err = l.table.Run(s, run)
	}
	if failure := l.load(s); err == nil {
		err = failure
	}
	return err
}

// actions returns the line commands of one row.
func (l *generationList) actions(g engine.Generation) listing.Actions {
	on := func(run func(*ui.Screen, engine.Generation) (app.Outcome, error)) func(*ui.Screen, *app.Env, app.Target) (app.Outcome, error) {
		return func(s *ui.Screen, _ *app.Env, _ app.Target) (app.Outcome, error) { return run(s, g) }
	}
	return listing.Actions{
		app.Plain(app.Doc{Name: "B", Short: []string{"S", "V"}, Label: "Browse", Help: "Browses this version."}, on(l.browse)),
		{
			Doc: app.Doc{Name: "C", Label: "Compare", Example: "C -1", Help: "Compares it with the current version, or with the generation given."},
			Run: func(s *ui.Screen, _ *app.Env, _ app.Target, other string) (app.Outcome, error) {
				return l.compare(s, g, other)
			},
		},
		app.Plain(app.Doc{Name: "R", Label: "Restore", Help: "Makes a copy of it the current version, which becomes generation -1."}, on(l.restore)),
	}
}

func (l *generationList) title(g engine.Generation) string {
	return fmt.Sprintf("%s generation %d", l.env.Spell(l.target.Name()), g.Relative)
}

func (l *generationList) open(ctx context.Context, g engine.Generation) (*engine.Reader, error) {
	return l.env.System.Read(ctx, l.target.Name(), engine.ReadOptions{Generation: g.Number})
}

func (l *generationList) browse(s *ui.Screen, g engine.Generation) (app.Outcome, error) {
	o := browse.Options{Title: l.title(g), Page: l.env.CodePage(l.target.DataSet)}
	err := browse.Stream(s, l.env, o, func(ctx context.Context) (*engine.Reader, error) { return l.open(ctx, g) })
	return app.Outcome{Mark: "Browsed"}, err
}

// compare shows the changes from the older of two versions to the newer. The current one is compared with -1.
func (l *generationList) compare(s *ui.Screen, g engine.Generation, operand string) (app.Outcome, error) {
	other, err := 0, error(nil)
	if operand != "" {
		other, err = strconv.Atoi(operand)
	} else if g.Relative == 0 {
		other = -1
	}
	i := slices.IndexFunc(l.rows, func(row engine.Generation) bool { return row.Relative == other || other > 0 && row.Number == other })
	if err != nil || i < 0 {
		return app.Outcome{}, ui.Fail("No such generation", "C compares with the current version, and C -1 with generation -1, if that is in the list.")
	}
	pair := []engine.Generation{g, l.rows[i]}
	slices.SortFunc(pair, func(a, b engine.Generation) int { return a.Relative - b.Relative })
	var sides [2]browse.Side
	err = app.Work(s, "Reading both versions", func(ctx context.Context) (err error) {
		for i := 0; i < len(sides) && err == nil; i++ {
			sides[i], err = l.side(ctx, pair[i])
		}
		return err
	})
	if err != nil {
		return app.Outcome{}, err
	}
	o := browse.Options{Title: fmt.Sprintf("%s %d to %d", l.env.Spell(l.target.Name()), pair[0].Relative, pair[1].Relative), Page: l.env.CodePage(l.target.DataSet)}
	return app.Outcome{Mark: "Compared"}, browse.Diff(s, l.env, o, sides[0], sides[1])
}

func (l *generationList) side(ctx context.Context, g engine.Generation) (browse.Side, error) {
	side := browse.Side{Title: fmt.Sprintf("generation %d", g.Relative)}
	r, err := l.open(ctx, g)
	if err != nil {
		return side, err
	}
	defer r.Close()
	size := 0
	for record, err := range r.All() {
		if size += len(record) + 32; size > maxCompared {
			err = ui.Fail("Too large to compare", l.title(g)+" is larger than the 256 MB that can be compared. It can be browsed.")
		} else if err == nil {
			err = ctx.Err()
		}
		if err != nil {
			return side, err
		}
		side.Records = append(side.Records, bytes.Clone(record))
	}
	return side, nil
}

func (l *generationList) restore(s *ui.Screen, g engine.Generation) (app.Outcome, error) {
	if g.Relative == 0 {
		return app.Outcome{}, ui.Fail("Already current", "Generation 0 is the member as it is now. Type R beside an older one.")
	}
	question := "A copy of " + l.title(g) + " becomes the current version. The present one is kept as generation -1"
	if older := len(l.rows) - 1; older >= l.target.DataSet.MaxGenerations {
		question += fmt.Sprintf(", and the oldest, -%d, is dropped", older)
	}
	if !s.Confirm("Confirm Restore", question+".") {
		return app.Outcome{}, nil
	}
	done := app.Outcome{Mark: "Restored", Short: "Generation restored"}
	err := app.Work(s, "Restoring", func(ctx context.Context) (err error) {
		done.Notes, err = l.env.System.RestoreGeneration(ctx, l.target.Name(), g.Number)
		return err
	})
	if err == nil {
		l.outcome = app.Outcome{Mark: done.Mark, Short: done.Short}
	}
	return done, err
}

const markColumn, rowFormat = 8, "%4s %7s %7s %5s  %5s %-19s %s"

func (l *generationList) Draw(c *ui.Canvas) {
	c.Text(0, 1, ui.Green, fmt.Sprintf("%d of at most %d older versions. B browses, C compares, R restores.",
		len(l.rows)-1, l.target.DataSet.MaxGenerations))
	c.Text(2, markColumn+9, ui.Blue, fmt.Sprintf(rowFormat, "Gen", "Number", "Size", "Pages", "VV.MM", "Changed", "ID"))
	l.table.Draw(c.Sub(3, 0, c.Height()-3, c.Width()))
}

func (l *generationList) drawRow(c *ui.Canvas, i int, line *ui.Line) {
	g := l.rows[i]
	number, version, changed, user := strconv.Itoa(g.Number), "", "", ""
	if g.Relative == 0 {
		number = "current"
	}
	if stats, ok := g.Member.Stats(); ok {
		version, changed, user = fmt.Sprintf("%02d.%02d", stats.Version, stats.Level), stats.Changed.Format("2006/01/02 15:04:05"), stats.User
	}
	c.Field(0, 1, markColumn-2, &line.Command)
	c.Text(0, markColumn, ui.White, l.marks[g.Number])
	c.Text(0, markColumn+9, ui.Turquoise, fmt.Sprintf(rowFormat, strconv.Itoa(g.Relative), number, strconv.Itoa(g.Records), strconv.Itoa(g.Pages), version, changed, user))
}
