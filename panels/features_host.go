package panels

import "dslist/panels/internal/app"

// hostFeature adds the transfer of host files.
func hostFeature() app.Feature {
	return app.Feature{}
}
