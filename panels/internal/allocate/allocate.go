// Package allocate has the Allocate panel, which shows what would be allocated as the user types.
package allocate

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"dslist/engine"
	"dslist/internal/prose"
	"dslist/panels/internal/app"
	"dslist/ui"
)

// New shows the panel with a name and volumes filled in, and the other fields as last typed.
func New(s *ui.Screen, env *app.Env, name, volumes string) app.Outcome {
	p := &panel{env: env}
	for key, f := range p.attributes() {
		env.Remember("allocate."+key, f)
	}
	p.name.Set(strings.ToUpper(name))
	p.volumes.Set(volumes)
	s.Show(p)
	return p.done
}

// Like shows the panel with the attributes of a model. It is the line command AL.
func Like(s *ui.Screen, env *app.Env, model app.Target, name string) (app.Outcome, error) {
	var plan engine.Plan
	err := app.Work(s, "Reading the model", func(context.Context) (err error) {
		plan, err = env.System.Plan(engine.Allocation{Like: model.DataSet.Name})
		return err
	})
	// A model that cannot be allocated as it is still fills the form, where that can be mended.
	if err != nil && plan.Kind == "" {
		return app.Outcome{}, err
	}
	p := &panel{env: env}
	p.fill(plan)
	p.name.Set(strings.ToUpper(name))
	s.Show(p)
	return p.done, nil
}

type panel struct {
	form
	env  *app.Env
	done app.Outcome

	plan    engine.Plan
	problem error
	asked   int // counts the plans begun, so that a slow one does not replace a later one
}

func (p *panel) Frame() ui.Frame {
	return ui.Frame{
		Title: "Allocate New Data Set",
		About: "Enter allocates the data set. What you leave blank comes from the model, then from the data class, then from the defaults. " +
			"The foot of the panel follows your typing: it shows the block size that would be chosen and why, " +
			"how many blocks fit on a track, and how much of the track holds data.\n\n" +
			"Directory blocks make a PDS, and the type LIBRARY a PDSE. Several volumes are parted by commas. " +
			"Stripes and compression are for the type EXTENDED, and generations for LIBRARY.",
		Open:  p.open,
		Enter: p.allocate,
	}
}

func (p *panel) open(s *ui.Screen) error {
	for _, e := range slices.Concat(p.sections()) {
		remember := e.Field.Changed
		e.Field.Upper = true
		e.Field.Changed = func() {
			if p.replan(s); remember != nil {
				remember()
			}
		}
	}
	p.name.Max, p.like.Max, p.volumes.Max = 100, 100, 600
	s.Focus(&p.name)
	p.replan(s)
	return nil
}

// replan works the plan out beside the typing, because it reads VTOCs.
func (p *panel) replan(s *ui.Screen) {
	p.asked++
	asked := p.asked
	a, _, err := p.read(p.env)
	if err != nil {
		p.problem = err
		return
	}
	s.Go(func(_ context.Context, post func(func())) error {
		plan, err := p.env.System.Plan(a)
		post(func() {
			if asked == p.asked {
				p.plan, p.problem = plan, err
			}
		})
		return nil
	})
}

func (p *panel) allocate(s *ui.Screen) error {
	n, err := p.env.ParseName(p.name.Value(), "")
	if err == nil && !n.Member.IsZero() {
		err = ui.Fail("Invalid data set name", "Leave the member out: it is made by saving it in the library.")
	}
	if err != nil {
		s.Focus(&p.name)
		return err
	}
	a, wrong, err := p.read(p.env)
	if err != nil {
		s.Focus(wrong)
		return err
	}
	a.Name = n.DataSet
	var d engine.DataSet
	p.done, err = app.Change(s, "Allocating", app.Outcome{Mark: "Allocated", Short: "Data set allocated"},
		func(ctx context.Context) (notes engine.Notes, err error) {
			d, notes, err = p.env.System.Allocate(ctx, a)
			return notes, err
		})
	if err == nil {
		p.done.Long = fmt.Sprintf("%s has %s on %s.", p.env.Spell(d.Name), prose.Count(d.Tracks, "track"), strings.Join(d.Volumes, ","))
		s.Close()
	}
	return err
}

func (p *panel) Draw(c *ui.Canvas) {
	top, left, right := p.sections()
	row := c.Entries(0, 1, top...) + 1
	c.Entries(row, 49, right...)
	row = c.Entries(row, 1, left...)
	c.Rule(row, ui.Blue, '─', "")
	p.drawPlan(c.Sub(row+1, 0, c.Height()-row-1, c.Width()))
}

func (p *panel) drawPlan(c *ui.Canvas) {
	plan := p.plan
	switch {
	case p.problem != nil:
		c.Paragraph(0, 1, ui.Yellow, app.Word(p.problem).Long)
		return
	case plan.Kind == "":
		return
	}
	unit := map[bool]string{true: "cylinder", false: "track"}[plan.Space.Cylinders]
	c.Text(0, 1, ui.Green, fmt.Sprintf("%s on %s (%s): %s, then %d at a time.", strings.ToUpper(string(plan.Kind)),
		strings.Join(plan.Volumes, ","), plan.Device, prose.Count(plan.Space.Primary, unit), plan.Space.Secondary))
	size := "No block size yet"
	if plan.BlockSize > 0 {
		size = fmt.Sprintf("Block size %d", plan.BlockSize)
	}
	col := c.Text(1, 1, ui.White|ui.Bold, size)
	if plan.BlocksPerTrack > 0 {
		const bar = 20
		col = c.Text(1, col, ui.Green, fmt.Sprintf(", %s a track, %d%% data ", prose.Count(plan.BlocksPerTrack, "block"), plan.TrackPercent))
		c.Fill(1, col+1, bar, ui.Blue, '░')
		c.Fill(1, col+1, bar*plan.TrackPercent/100, ui.Turquoise, '█')
	}
	c.Paragraph(2, 1, ui.Green, plan.Reason)
}
