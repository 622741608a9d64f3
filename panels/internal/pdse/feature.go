// Package pdse has the panels that are particular to a PDSE: a member's generations, and conversion from and to a PDS.
package pdse

import "dslist/panels/internal/app"

// Feature adds N to the member list and CV to the data set list.
func Feature() app.Feature {
	return app.Feature{
		MemberLine: []app.Action{app.Plain(app.Doc{
			Name: "N", Label: "Generations", Help: "Lists the older versions that a PDSE keeps of it, to browse, compare and restore.",
		}, showGenerations)},
		DataSetLine: []app.Action{app.Plain(app.Doc{
			Name: "CV", Short: []string{"CONVERT"}, Label: "Convert PDS/PDSE", Help: "Turns a PDS into a PDSE, or a PDSE into a PDS.",
		}, convert)},
	}
}
