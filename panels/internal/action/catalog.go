package action

import (
	"context"
	"strings"

	"dslist/engine"
	"dslist/panels/internal/app"
	"dslist/ui"
)

// Catalog enters a data set in the catalog.
func Catalog(s *ui.Screen, env *app.Env, t app.Target) (app.Outcome, error) {
	n := t.DataSet.Name
	done := app.Outcome{Mark: "Cataloged", Short: "Data set cataloged", Long: env.Spell(n) + " is in dslist's catalog. MVS's own catalog is unchanged."}
	return app.Change(s, "Cataloging", done, func(ctx context.Context) (engine.Notes, error) { return nil, env.System.Catalog(ctx, n) })
}

// Uncatalog takes a data set out of the catalog.
func Uncatalog(s *ui.Screen, env *app.Env, t app.Target) (app.Outcome, error) {
	n := t.DataSet.Name
	if t.DataSet.Kind == engine.Host &&
		!s.Confirm("Confirm Uncatalog", env.Spell(n)+" is only an entry in the catalog, so it will be gone. Its host files stay where they are.") {
		return app.Outcome{}, nil
	}
	done := app.Outcome{Mark: "Uncataloged", Short: "Data set uncataloged", Long: env.Spell(n) + " is out of dslist's catalog. Its data is where it was."}
	return app.Change(s, "Uncataloging", done, func(ctx context.Context) (engine.Notes, error) { return nil, env.System.Uncatalog(ctx, n) })
}

// RememberCodePage stores a data set's code page in the catalog. It asks for one unless it is given.
func RememberCodePage(s *ui.Screen, env *app.Env, t app.Target, name string) (_ app.Outcome, err error) {
	n := t.DataSet.Name
	if field := (ui.Field{Upper: true}); name == "" {
		entry := ui.Entry{Label: "Code page", Field: &field, Width: 8, Hint: "(037, 1047, 273...; NONE forgets it)"}
		if !s.Ask(ui.Form{Title: "Code Page", Text: "The catalog will remember it for " + env.Spell(n) + ".", Entries: []ui.Entry{entry}}) {
			return app.Outcome{}, nil
		}
		name = field.Value()
	}
	var page *engine.CodePage
	done := app.Outcome{Mark: "No code page", Short: "Code page forgotten"}
	if !strings.EqualFold(name, "NONE") {
		if page, err = engine.LookupCodePage(name); err != nil {
			return app.Outcome{}, ui.Fail("Invalid code page", err.Error())
		}
		done = app.Outcome{Mark: "Code page " + page.String(), Short: "Code page remembered"}
	}
	return app.Change(s, "Cataloging", done, func(ctx context.Context) (engine.Notes, error) {
		return nil, env.System.RememberCodePage(ctx, n, page)
	})
}
