package panels

import (
	"dslist/panels/internal/app"
	"dslist/panels/internal/pdse"
)

// pdseFeature adds generations and conversion.
func pdseFeature() app.Feature { return pdse.Feature() }
