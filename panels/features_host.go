package panels

import (
	"dslist/panels/internal/app"
	"dslist/panels/internal/transfer"
)

// hostFeature adds the transfer of host files.
func hostFeature() app.Feature { return transfer.Feature() }
