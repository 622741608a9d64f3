package panels

import (
	"dslist/panels/internal/app"
	"dslist/panels/internal/xmit"
)

// xmitFeature adds XMIT files and other archives.
func xmitFeature() app.Feature {
	line := []app.Action{
		app.Plain(app.Doc{Name: "OPEN", Short: []string{"O"}, Label: "Open as XMIT", Help: "Looks inside the XMIT file or IEBCOPY unload that it holds."}, xmit.OpenStored),
		{Doc: app.Doc{Name: "RECEIVE", Short: []string{"RECV"}, Label: "Receive", Example: "RECV MY.LIB",
			Help: "Puts the XMIT file or unload that it holds on a volume."}, Run: xmit.ReceiveRow},
		{Doc: app.Doc{Name: "XMIT", Short: []string{"TRANSMIT"}, Label: "Transmit", Example: "XMIT out.xmi",
			Help: "Writes it to a host file, as TSO's TRANSMIT would."}, Run: xmit.Transmit, Together: true},
	}
	receive := app.Doc{Name: "RECEIVE", Short: []string{"RECV"}, Example: "RECEIVE cbt.xmi",
		Help: "Puts an XMIT file or an unload on a volume. In the member list of one, RECEIVE alone takes that."}
	message := app.ListCommand{Doc: app.Doc{Name: "MESSAGE", Short: []string{"MSG"}, Help: "Shows the message that came with an XMIT file."}, Run: xmit.Message}
	return app.Feature{
		Start: xmit.Start, MemberNote: xmit.Note, DataSetLine: line, MemberLine: line,
		Commands: []app.Command{
			{Doc: app.Doc{Name: "OPEN", Example: "OPEN cbt.xmi", Help: "Looks inside an XMIT file or an unload: a host file, a member or a data set."}, Run: xmit.Open},
			{Doc: receive, Run: xmit.Receive},
		},
		Items:       []app.Item{{Menu: "Utilities", Label: "Open XMIT file", Command: "OPEN"}, {Menu: "Utilities", Label: "Receive", Command: "RECEIVE"}},
		DataSetList: []app.ListCommand{message, {Doc: receive, Run: xmit.ReceiveInList}},
		MemberList:  []app.ListCommand{message, {Doc: receive, Run: xmit.ReceiveInList}},
	}
}
