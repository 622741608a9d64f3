package panels

import (
	"dslist/panels/internal/app"
	"dslist/panels/internal/browse"
	"dslist/panels/internal/edit"
	"dslist/ui"
)

// editorFeature adds the offer of edit recovery.
func editorFeature() app.Feature { return edit.Feature() }

func editRoute(s *ui.Screen, env *app.Env, t app.Target, view bool) error {
	return edit.Open(s, env, t, view)
}

func browseRoute(s *ui.Screen, env *app.Env, t app.Target) error { return browse.Open(s, env, t) }
