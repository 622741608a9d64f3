package diskmap

import (
	"context"
	"fmt"
	"slices"

	"dslist/engine"
	"dslist/internal/chart"
	"dslist/panels/internal/app"
	"dslist/panels/internal/inspector"
	"dslist/ui"
)

func (p *panel) commands() []ui.Command {
	table := []ui.Command{
		{Name: "SELECT", Short: []string{"S", "SEL", "LOCATE", "L"}, Example: "S PAYUPD", Run: p.selectName,
			Help: "Lights up a member, or on a volume a data set."},
		{Name: "RESET", Short: []string{"RES"}, Help: "Puts the light out.",
			Run: func(*ui.Screen, string) error { p.selected = engine.Name{}; return nil }},
		{Name: "INSPECT", Short: []string{"INS"}, Help: "Shows the records where the lit member or data set starts.", Run: p.inspect},
		{Name: "REFRESH", Short: []string{"REF"}, Help: "Reads the map again.", Run: p.refresh},
	}
	if p.legend.Map.Library {
		table = append(table,
			ui.Command{Name: "COMPRESS", Short: []string{"Z"}, Help: "Compresses the library, and shows the members sliding down.", Run: p.compress},
			ui.Command{Name: "EDIT", Short: []string{"E"}, Example: "E PAYUPD", Help: "Edits a member, and lights up where it is afterwards.", Run: p.opener(app.Edit)},
			ui.Command{Name: "BROWSE", Short: []string{"B"}, Example: "B PAYUPD", Help: "Browses a member.", Run: p.opener(app.Browse)})
	}
	return table
}

func (p *panel) selectName(s *ui.Screen, text string) (err error) {
	owner := p.name
	switch {
	case text == "":
		return ui.Fail("Enter a name", "Name what is to be lit up, as in S PAYUPD. RESET puts the light out.")
	case chart.IsVolume(p.legend.Map):
		owner, err = p.env.ParseName(text, p.name.Volume)
	default:
		owner.Member, err = p.env.System.ParseMember(text)
	}
	if err != nil {
		return err
	}
	return p.selectOwner(s, owner)
}

func (p *panel) selectOwner(s *ui.Screen, owner engine.Name) error {
	if !owner.Member.IsZero() && p.legend.Map.Library {
		err := app.Work(s, "Reading the directory", func(ctx context.Context) error {
			owner = chart.Owner(ctx, p.env.System, owner)
			return ctx.Err()
		})
		if err != nil {
			return err
		}
	}
	regions := p.legend.Map.Regions
	i := slices.IndexFunc(regions, func(r engine.Region) bool { return r.Owner == owner })
	if i < 0 {
		return ui.Fail("Not on this map", fmt.Sprintf("Nothing on this map belongs to %s.", p.env.Spell(owner)))
	}
	if p.selected = regions[i].Owner; p.size > 0 {
		p.start = max(min(regions[i].Start, p.legend.Map.Size()-p.size), 0)
	}
	return nil
}

func (p *panel) selectedRegion() *engine.Region {
	regions := p.legend.Map.Regions
	if i := slices.IndexFunc(regions, func(r engine.Region) bool { return r.Owner == p.selected }); i >= 0 && p.selected.Volume != "" {
		return &regions[i]
	}
	return nil
}

func (p *panel) inspect(s *ui.Screen, text string) error {
	if text != "" && p.selectName(s, text) != nil {
		return p.env.RunGlobal(s, "INSPECT", text)
	}
	switch r := p.selectedRegion(); {
	case p.pointed != nil && text == "":
		return p.inspectAt(s, p.unit())
	case r != nil:
		return p.inspectAt(s, r.Start)
	}
	return inspector.Show(s, p.env, p.name)
}

func (p *panel) opener(mode app.Mode) func(*ui.Screen, string) error {
	return func(s *ui.Screen, text string) error {
		t, err := p.env.Select(app.Target{DataSet: p.legend.Map.DataSet, Member: p.selected.Member}, text)
		if err == nil {
			err = p.env.Open(s, mode, t)
		}
		if err != nil {
			return err
		}
		if !t.Member.IsZero() {
			p.selected = t.Name()
		}
		return p.refresh(s, "")
	}
}
