package xmit

import (
	"slices"
	"testing"

	"dslist/engine"
	"dslist/internal/uitest"
	"dslist/panels/internal/app"
	"dslist/panels/internal/browse"
	"dslist/panels/internal/datatest"
	"dslist/panels/internal/members"
	"dslist/ui"
)

func world(t *testing.T) *datatest.World {
	w := datatest.New(t, app.Routes{Browse: browse.Open, Members: members.Show, Inside: Inside})
	w.Features = []app.Feature{{
		MemberNote: Note,
		MemberList: []app.ListCommand{{Doc: app.Doc{Name: "MESSAGE"}, Run: Message}, {Doc: app.Doc{Name: "RECEIVE"}, Run: ReceiveInList}},
		MemberLine: []app.Action{{Doc: app.Doc{Name: "XMIT"}, Run: Transmit, Together: true}},
	}}
	return w
}

func opened(w *datatest.World, where string) *uitest.Driver {
	return w.Session(func(s *ui.Screen) error { return Open(s, w.Env, where) })
}

func TestTransmitLookInsideAndReceive(t *testing.T) {
	w := world(t)
	d := w.Open(app.List, "TEST.SOURCE(WITH*)")
	d.At("WITHSSI", -9)
	d.Keys("xmit<enter>")
	d.Want("1 member of TEST.SOURCE", "withssi.xmi")
	d.Fill("Host file", "/ibm001.cckd")
	d.Keys("<enter><f1>")
	d.Want("is a mounted image")
	d.Fill("Host file", "/Sent.xmi")
	d.Fill("Message", "Hello there")
	d.Keys("<enter>")
	d.Want("Transmitted")

	d = opened(w, "/Sent.xmi")
	d.Want("NICKNAME", "WITHSSI", "Read-only XMIT file", "Message from DSLIST.TESTER", "Hello there")
	d.Command("MESSAGE")
	d.Want("Top of Data", "Hello there")
	d.Keys("<f3>")
	d.Command("RECEIVE")
	d.Keys("<enter>")
	d.Want("Already exists")
	d.Fill("To name", "MY.COPY")
	d.Keys("<enter>")
	d.Want("2 members received", "Received as MY.COPY on volume IBM001")
	if !slices.EqualFunc(w.Read("MY.COPY(NICKNAME)").Records, w.Read("TEST.SOURCE(WITHSSI)").Records, slices.Equal) {
		t.Error("the alias has other records")
	}
}

func TestMemberListOfAnUnload(t *testing.T) {
	w := world(t)
	d := w.Open(app.List, "TEST.LOAD.UNLOAD")
	d.Want("OVLYTOO", "Read-only IEBCOPY unload")
	d.Command("MESSAGE")
	d.Want("No message")
	d.Keys("<f3>")
	if _, err := w.System.DescribeArchive("XMIT01"); err == nil {
		t.Error("the archive is still open")
	}
	w.Open(app.List, "TEST.SEQ").Want("Not partitioned")
	opened(w, "TEST.SOURCE(WIDE80)").Want("Not an XMIT file")
}

func TestMessageComesBeforeSequentialData(t *testing.T) {
	w := world(t)
	w.Allocate("MY.SEQ", "FB", 80, 1, 0)
	w.Put("MY.SEQ", "THE DATA ITSELF")
	_, err := w.System.TransmitFile(t.Context(), w.Name("MY.SEQ"), "/seq.xmi", engine.TransmitOptions{Message: []string{"Read me first"}})
	w.Must(err)
	d := opened(w, "")
	d.Fill("From", "/seq.xmi")
	d.Keys("<enter>")
	d.Want("Read me first", "F3 shows the data")
	d.Keys("<f3>")
	d.Want("THE DATA ITSELF")
}
