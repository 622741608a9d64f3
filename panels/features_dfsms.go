package panels

import "dslist/panels/internal/app"

// dfsmsFeature adds the catalog and what is particular to DFSMS.
func dfsmsFeature() app.Feature {
	return app.Feature{}
}
