package panels

import "dslist/panels/internal/app"

// xmitFeature adds XMIT files and other archives.
func xmitFeature() app.Feature {
	return app.Feature{}
}
