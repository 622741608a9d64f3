package panels

import (
	"dslist/panels/internal/app"
	"dslist/ui"
)

// editorFeature adds the offer of edit recovery.
func editorFeature() app.Feature {
	return app.Feature{}
}

func editRoute(*ui.Screen, *app.Env, app.Target, bool) error {
	return ui.Fail("Not available", "Edit is not built yet.")
}

func browseRoute(*ui.Screen, *app.Env, app.Target) error {
	return ui.Fail("Not available", "Browse is not built yet.")
}
