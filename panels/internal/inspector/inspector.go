// Package inspector shows the real bytes: a track as its records, and a record as hex beside its fields.
package inspector

import (
	"context"
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"

	"dslist/engine"
	"dslist/panels/internal/app"
	"dslist/ui"
	"dslist/volumes"
)

// spot is the record that a panel is at. Both panels go elsewhere with the same commands.
type spot struct {
	env   *app.Env
	track *engine.Track
	index int // of the record; it may be past the last
	// within is the data set in which TTRs count: the last one whose track was shown.
	within  *engine.Track
	arrived func() // called after each move
}

// Show inspects the first track of the volume n.Volume, of a data set or of a member.
func Show(s *ui.Screen, env *app.Env, n engine.Name) error {
	marks, err := landmarks(s, env, n)
	if err != nil && n.DataSet.IsZero() {
		marks.First, err = engine.Place{Volume: n.Volume}, nil // a volume without a VTOC still has tracks
	}
	if err != nil {
		return err
	}
	return ShowTrack(s, env, marks.First)
}

func landmarks(s *ui.Screen, env *app.Env, n engine.Name) (marks engine.Landmarks, err error) {
	err = app.Work(s, "Reading the VTOC", func(ctx context.Context) error {
		marks, err = env.System.Landmarks(ctx, n)
		return err
	})
	return marks, err
}

// ShowTrack lists the records of a track, with one of them current.
func ShowTrack(s *ui.Screen, env *app.Env, at engine.Place) error {
	p := newTrackPanel(spot{env: env})
	err := p.goTo(s, at)
	if err == nil {
		s.Show(p)
	}
	return err
}

func (sp *spot) read(s *ui.Screen, at engine.Place) (t *engine.Track, err error) {
	err = app.Work(s, "Reading the track", func(ctx context.Context) error {
		t, err = sp.env.System.Track(ctx, at.Volume, at.CCHH)
		return err
	})
	return t, app.Reword(err, engine.ErrInvalid, "No such track")
}

func (sp *spot) goTo(s *ui.Screen, at engine.Place) error {
	t, err := sp.read(s, at)
	if err != nil {
		return err
	}
	if sp.track, sp.index = t, max(int(at.Record)-1, 0); t.Use == engine.UseDataSet {
		sp.within = t
	}
	if sp.record() == nil && at.Record > 1 {
		s.Say("No such record", fmt.Sprintf("There is no record %d: the track has %d.", at.Record, len(t.Records)))
	}
	if sp.arrived != nil {
		sp.arrived()
	}
	return nil
}

func (sp *spot) record() *engine.TrackRecord {
	if sp.index < len(sp.track.Records) {
		return &sp.track.Records[sp.index]
	}
	return nil
}

func (sp *spot) page() *engine.CodePage {
	return sp.env.System.CodePage(engine.Name{DataSet: sp.track.Owner.Name.DataSet, Volume: sp.track.Volume})
}

// placeOf turns a TTR into an address, through the extents of the data set that owns a track.
func placeOf(in *engine.Track, ttr engine.TTR) (engine.Place, error) {
	if in == nil || in.Use != engine.UseDataSet {
		return engine.Place{}, ui.Fail("Not in a data set", "A TTR counts from the start of a data set. INSPECT one first.")
	}
	_, at, err := in.Extents.Locate(ttr.Track())
	return engine.Place{Volume: in.Volume, CCHHR: volumes.CCHHR{CCHH: at, Record: uint8(ttr.Record())}},
		app.Reword(err, engine.ErrInvalid, "TTR is past the end")
}

// step goes to the next track or the previous one: within a data set in its own order, and else in the volume's.
func (sp *spot) step(s *ui.Screen, by int) error {
	t := sp.track
	_, at, err := t.Extents.Locate(t.Relative + by)
	if n := int(t.Geometry.Track(t.Address)) + by; err != nil && (n < 0 || n >= t.Geometry.Tracks()) {
		return ui.Fail("No more tracks", "This is the edge of the volume.")
	} else if err != nil {
		at = t.Geometry.Address(volumes.TrackNumber(n))
	}
	return sp.goTo(s, engine.Place{Volume: t.Volume, CCHHR: volumes.CCHHR{CCHH: at}})
}

func (sp *spot) commands() []ui.Command {
	volume := engine.Name{Volume: sp.track.Volume}
	return []ui.Command{
		{Name: "TTR", Example: "TTR 002E26", Run: sp.goToTTR,
			Help: "Goes to a relative track and record of this data set, in hex. In a PDSE it is a real place here, not a token."},
		{Name: "CCHHR", Short: []string{"CCHH", "GO"}, Example: "CCHHR 000A000301, or in decimal CCHHR 10 3 1", Run: sp.goToAddress,
			Help: "Goes to a cylinder, head and record of this volume."},
		{Name: "VOL1", Short: []string{"LABEL"}, Help: "Shows the volume label.",
			Run: func(s *ui.Screen, _ string) error { return sp.openLandmark(s, volume, false) }},
		{Name: "VTOC", Help: "Goes to the first track of the VTOC.", Run: func(s *ui.Screen, _ string) error {
			marks, err := landmarks(s, sp.env, volume)
			if err != nil {
				return err
			}
			return sp.goTo(s, marks.DSCB)
		}},
		{Name: "DSCB", Example: "DSCB SYS1.PARMLIB", Help: "Shows the format 1 DSCB of this data set, or of the one named.", Run: sp.openDSCB},
		{Name: "MAP", Help: "Maps this data set, or else this volume.", Run: sp.showMap},
	}
}

func (sp *spot) showMap(s *ui.Screen, name string) error {
	if name == "" {
		if name = sp.track.Volume; sp.track.Use == engine.UseDataSet {
			name = sp.env.Spell(sp.track.Owner.Name) + " " + name
		}
	}
	return sp.env.RunGlobal(s, "MAP", name)
}

func (sp *spot) goToTTR(s *ui.Screen, text string) error {
	ttr, err := engine.ParseTTR(text)
	if err != nil {
		return app.Reword(err, engine.ErrInvalid, "Invalid TTR")
	}
	at, err := placeOf(sp.within, ttr)
	if err != nil {
		return err
	}
	return sp.goTo(s, at)
}

func (sp *spot) goToAddress(s *ui.Screen, text string) error {
	at, ok := parseAddress(text)
	if !ok {
		return ui.Fail("Invalid address", "Give a CCHH or a CCHHR as 8 or 10 hex digits, or a cylinder, a head and a record in decimal, as in CCHHR 10 3 1.")
	}
	return sp.goTo(s, engine.Place{Volume: sp.track.Volume, CCHHR: at})
}

func parseAddress(text string) (volumes.CCHHR, bool) {
	if b, err := hex.DecodeString(text); err == nil && (len(b) == 4 || len(b) == 5) {
		return volumes.DecodeCCHHR(append(b, 0)), true
	}
	words := strings.Fields(text)
	var n [3]uint64
	for i, word := range words[:min(len(words), len(n))] {
		var err error
		if n[i], err = strconv.ParseUint(word, 10, [...]int{28, 16, 8}[i]); err != nil {
			return volumes.CCHHR{}, false
		}
	}
	return volumes.CCHHR{CCHH: volumes.CCHH{Cylinder: uint32(n[0]), Head: uint16(n[1])}, Record: uint8(n[2])}, len(words) == 2 || len(words) == 3
}

func (sp *spot) openDSCB(s *ui.Screen, text string) (err error) {
	var n engine.Name
	if text == "" && sp.within != nil {
		n = sp.within.Owner.Name
	} else if n, err = sp.env.ParseName(text, sp.track.Volume); err != nil {
		return err
	}
	return sp.openLandmark(s, n, true)
}

func (sp *spot) openLandmark(s *ui.Screen, n engine.Name, dscb bool) error {
	marks, err := landmarks(s, sp.env, n)
	if err != nil {
		return err
	}
	if dscb {
		return sp.follow(s, marks.DSCB)
	}
	return sp.follow(s, marks.First)
}

// follow shows another record on a panel of its own, so that F3 comes back.
func (sp *spot) follow(s *ui.Screen, at engine.Place) error {
	there := spot{env: sp.env, within: sp.within}
	if err := there.goTo(s, at); err != nil {
		return err
	}
	if there.record() == nil {
		s.Show(newTrackPanel(there))
	} else {
		s.Show(newRecordPanel(there))
	}
	return nil
}
