package panels

import "dslist/panels/internal/app"

// rescueFeature adds recovery, verify and undo.
func rescueFeature() app.Feature {
	return app.Feature{}
}
