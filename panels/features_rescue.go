package panels

import (
	"dslist/panels/internal/app"
	"dslist/panels/internal/rescue"
)

// rescueFeature adds recovery, verify and undo.
func rescueFeature() app.Feature { return rescue.Feature() }
