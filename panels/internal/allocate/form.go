package allocate

import (
	"slices"
	"strconv"
	"strings"

	"dslist/engine"
	"dslist/panels/internal/app"
	"dslist/ui"
)

// form holds the fields of the panel.
type form struct {
	name, volumes, like, class       ui.Field
	kind, dsorg, units, recfm, label ui.Field

	primary, secondary, directory, lrecl, blockSize, stripes, generations ui.Field

	compressed app.Switch
}

// attributes are the fields that are worth keeping from one allocation to the next.
func (f *form) attributes() map[string]*ui.Field {
	return map[string]*ui.Field{"type": &f.kind, "units": &f.units, "primary": &f.primary, "secondary": &f.secondary,
		"directory": &f.directory, "recfm": &f.recfm, "lrecl": &f.lrecl}
}

func (f *form) numbers(a *engine.Allocation) []number {
	return []number{{&f.primary, &a.Space.Primary}, {&f.secondary, &a.Space.Secondary}, {&f.directory, &a.DirectoryBlocks},
		{&f.lrecl, &a.LRECL}, {&f.blockSize, &a.BlockSize}, {&f.stripes, &a.Stripes}, {&f.generations, &a.MaxGenerations}}
}

type number struct {
	field *ui.Field
	value *int
}

// sections returns the fields as they are laid out: across the top, and then left and right.
func (f *form) sections() (top, left, right []ui.Entry) {
	return []ui.Entry{
			{Label: "Data set name", Field: &f.name, Width: 46},
			{Label: "Volume serial", Field: &f.volumes, Width: 27, Hint: "(blank for the roomiest)"},
			{Label: "Like data set", Field: &f.like, Width: 46},
			{Label: "Data set type", Field: &f.kind, Width: 8, Hint: "(BASIC, LARGE, EXTENDED, PDS or LIBRARY)"},
		}, []ui.Entry{
			{Label: "Space units", Field: &f.units, Width: 4, Hint: "(TRKS or CYLS)"},
			{Label: "Primary quantity", Field: &f.primary, Width: 8},
			{Label: "Secondary quantity", Field: &f.secondary, Width: 8},
			{Label: "Directory blocks", Field: &f.directory, Width: 8},
			{Label: "Record format", Field: &f.recfm, Width: 4, Hint: "(FB, VB, U...)"},
			{Label: "Record length", Field: &f.lrecl, Width: 8},
			{Label: "Block size", Field: &f.blockSize, Width: 5, Hint: "(blank for best)"},
		}, []ui.Entry{
			{Label: "Data class", Field: &f.class, Width: 8},
			{Label: "Organization", Field: &f.dsorg, Width: 3, Hint: "(PSU...)"},
			{Label: "Generations", Field: &f.generations, Width: 8},
			{Label: "Stripes", Field: &f.stripes, Width: 2},
			f.compressed.Entry("Compressed", "= on"),
			{Label: "Label type", Field: &f.label, Width: 3, Hint: "(SL/SUL)"},
		}
}

// fill sets the fields from a model's plan.
func (f *form) fill(plan engine.Plan) {
	if plan.Derived {
		plan.BlockSize = 0
	}
	for _, n := range f.numbers(&plan.Allocation) {
		if *n.value > 0 {
			n.field.Set(strconv.Itoa(*n.value))
		}
	}
	f.volumes.Set(strings.Join(plan.Volumes, ","))
	f.kind.Set(strings.ToUpper(string(plan.Kind)))
	f.units.Set(map[bool]string{true: "CYLS", false: "TRKS"}[plan.Space.Cylinders])
	f.compressed.Set(plan.Compressed)
	if plan.RECFM != 0 {
		f.recfm.Set(plan.RECFM.String())
	}
}

// read returns all but the name, or the field that is wrong.
func (f *form) read(env *app.Env) (a engine.Allocation, wrong *ui.Field, err error) {
	a.Volumes = strings.Fields(strings.ReplaceAll(f.volumes.Value(), ",", " "))
	a.DataClass, a.DSORG, a.Compressed = f.class.Value(), f.dsorg.Value(), f.compressed.On()
	for _, n := range f.numbers(&a) {
		if *n.value, err = app.Number(n.field); err != nil {
			return a, n.field, err
		}
	}
	for _, word := range []struct {
		field *ui.Field
		parse func(text string) error
	}{
		{&f.like, func(text string) (err error) { a.Like, err = env.ParseName(text, ""); return err }},
		{&f.kind, func(text string) (err error) { a.Kind, err = engine.ParseKind(text); return err }},
		{&f.recfm, func(text string) (err error) { a.RECFM, err = engine.ParseRECFM(text); return err }},
		{&f.label, func(text string) error {
			if a.UserLabels = text == "SUL"; !a.UserLabels && text != "SL" {
				return ui.Fail("Invalid label type", "The label type is SL for standard labels, or SUL for user labels too.")
			}
			return nil
		}},
		{&f.units, func(text string) error {
			// Each beginning is taken, so that the plan does not flicker while the word is typed.
			if !slices.Contains(strings.Fields("C CY CYL CYLS T TR TRK TRKS"), text) {
				return ui.Fail("Invalid space units", "The space units are TRKS or CYLS.")
			}
			a.Space.Cylinders = text[0] == 'C'
			return nil
		}},
	} {
		if text := word.field.Value(); text != "" {
			if err := word.parse(text); err != nil {
				return a, word.field, err
			}
		}
	}
	if a.Space.Primary == 0 && a.Space != (engine.Space{}) {
		return a, &f.primary, ui.Fail("Enter a primary quantity", "Type the primary quantity: the space that the data set gets at first.")
	}
	return a, nil, nil
}
