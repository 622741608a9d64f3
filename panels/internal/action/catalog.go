package action

import (
	"context"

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
