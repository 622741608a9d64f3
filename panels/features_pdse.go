package panels

import "dslist/panels/internal/app"

// pdseFeature adds what is particular to PDSEs.
func pdseFeature() app.Feature {
	return app.Feature{}
}
