package panels

import "dslist/panels/internal/app"

// teachFeature adds maps, the inspector, the lab and lessons.
func teachFeature() app.Feature {
	return app.Feature{}
}
