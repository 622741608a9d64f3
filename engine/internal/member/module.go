package member

import (
	"slices"

	"dslist/engine/internal/field"
	"dslist/engine/internal/names"
)

// A load module's user data is 21 fixed bytes, then the sections that its flags announce.
const (
	moduleSize = 21

	reenterable, reusable, overlay, testable, loadOnly, scatter, executable = 0x8000, 0x4000, 0x2000, 0x1000, 0x0800, 0x0400, 0x0200
	refreshable                                                             = 0x0001

	vsEditor, hasSSI, hasAPF, programObject = 0x80, 0x10, 0x08, 0x04
	residesAnywhere                         = 0x10
)

var (
	moduleAttributes = field.New("PDS2ATR", 8, 2, field.Flags, "What the linkage editor says of the module",
		field.On(reenterable, "reenterable"), field.On(reusable, "reusable"), field.On(overlay, "overlay"), field.On(testable, "TEST"),
		field.On(loadOnly, "load only"), field.On(scatter, "scatter format"), field.On(executable, "executable"), field.On(refreshable, "refreshable"))
	moduleStorage = field.New("PDS2STOR", 10, 3, field.Number, "The storage that it needs")
	moduleEntry   = field.New("PDS2EPA", 15, 3, field.Hex, "The offset of its entry point")
	moduleFlags   = field.New("PDS2FTB1", 18, 1, field.Flags, "Which sections follow",
		field.On(vsEditor, "linked under OS/VS"), field.On(hasSSI, "SSI"), field.On(hasAPF, "authorisation code"), field.On(programObject, "program object"))
	moduleModes = field.New("PDS2FTB2", 19, 1, field.Flags, "Where it may lie and how it addresses storage",
		field.On(residesAnywhere, "RMODE ANY"), field.Bit{Mask: 3, Value: 0, Meaning: "AMODE 24"}, field.Bit{Mask: 3, Value: 2, Meaning: "AMODE 31"},
		field.On(3, "AMODE ANY"), field.Bit{Mask: 3, Value: 1, Meaning: "AMODE 64"})
	moduleText       = field.New("PDS2TTRT", 0, 3, field.TTR, "The first block of program text")
	moduleNoteList   = field.New("PDS2TTRN", 4, 3, field.TTR, "The note list of an overlay program, or the scatter table")
	moduleNotes      = field.New("PDS2NL", 7, 1, field.Number, "Entries in the note list")
	moduleTextLength = field.New("PDS2FTBL", 13, 2, field.Number, "The length of the first block of text")
	moduleRLDs       = field.New("PDS2RLDS", 20, 1, field.Number, "Relocation records after the first block of text")

	moduleLayout = field.Layout{
		moduleText, moduleNoteList, moduleNotes, moduleAttributes, moduleStorage, moduleTextLength, moduleEntry, moduleFlags, moduleModes, moduleRLDs,
	}
)

// Module is what a load module's directory entry says of it.
type Module struct {
	Size, EntryPoint int
	AC               int      // authorisation code
	AMODE, RMODE     string   // 24, 31, 64 or ANY
	Attributes       []string // as ISPF abbreviates them: NX, OL, OVLY, RF, RN, RU, SCTR, TEST
	SSI              []byte   // 4 bytes, or none
	Main             names.Member
	ProgramObject    bool
}

// sections locates the optional parts of a load module's user data. One that is absent has length 0.
func sections(e Entry) (main, ssi, apf field.Field) {
	b, at := e.UserData, moduleSize
	next := func(present bool, name string, skip, length int, kind field.Kind, meaning string) field.Field {
		if !present || at+skip+length > len(b) {
			return field.Field{}
		}
		at += skip + length
		return field.New(name, at-length, length, kind, meaning)
	}
	next(moduleAttributes.Has(b, scatter), "", 0, 8, field.Hex, "")
	vs := moduleFlags.Has(b, vsEditor)
	main = next(e.Alias, "PDS2MNM", 3, 8, field.Text, "The member of which this is an alias")
	ssi = next(!vs || moduleFlags.Has(b, hasSSI), "PDSSSIWD", at%2, 4, field.Hex, "System status information")
	apf = next(vs && moduleFlags.Has(b, hasAPF), "PDSAPFAC", 1, 1, field.Number, "The authorisation code")
	return main, ssi, apf
}

// Module returns the load module's attributes, if that is what the user data is.
func (e Entry) Module() (Module, bool) {
	b := e.UserData
	if e.Pointers == 0 || len(b) < moduleSize {
		return Module{}, false
	}
	m := Module{Size: moduleStorage.Int(b), EntryPoint: moduleEntry.Int(b), RMODE: "24"}
	modes := 0
	if moduleFlags.Has(b, vsEditor) {
		modes, m.ProgramObject = moduleModes.Int(b), moduleFlags.Has(b, programObject)
	}
	if modes&residesAnywhere != 0 {
		m.RMODE = "ANY"
	}
	if e.Alias {
		modes >>= 2
	}
	m.AMODE = [...]string{"24", "64", "31", "ANY"}[modes&3]
	attributes := moduleAttributes.Int(b) ^ executable
	for _, a := range [...]struct {
		bit  int
		name string
	}{{executable, "NX"}, {loadOnly, "OL"}, {overlay, "OVLY"}, {refreshable, "RF"}, {reenterable, "RN"}, {reusable, "RU"}, {scatter, "SCTR"}, {testable, "TEST"}} {
		if attributes&a.bit != 0 {
			m.Attributes = append(m.Attributes, a.name)
		}
	}
	main, ssi, apf := sections(e)
	copy(m.Main[:], main.Bytes(b))
	m.SSI, m.AC = ssi.Bytes(b), apf.Int(b)
	return m, true
}

// AsAlias returns an alias entry for the member e. A load module's gains the section that names its member.
func AsAlias(e Entry, alias names.Member) Entry {
	a := e
	a.Name, a.Alias = alias, true
	if _, ok := e.Module(); !ok || e.Alias {
		return a
	}
	b, at := e.UserData, moduleSize
	if moduleAttributes.Has(b, scatter) {
		at = min(at+8, len(b))
	}
	_, ssi, apf := sections(e)
	a.UserData = slices.Concat(b[:at], moduleEntry.Bytes(b), e.Name[:], ssi.Bytes(b))
	if apf.Len > 0 {
		a.UserData = append(a.UserData, b[apf.Offset-1:apf.End()]...)
	}
	if moduleFlags.Has(b, vsEditor) {
		modes := moduleModes.Int(b)
		moduleModes.SetInt(a.UserData, modes&^0x0C|modes&3<<2)
	}
	a.UserData = append(a.UserData, make([]byte, len(a.UserData)%2)...)
	return a
}

// WithMain returns a load module's alias entry with its member's new name. Other entries come back as they are.
func WithMain(e Entry, main names.Member) Entry {
	if _, ok := e.Module(); ok {
		name, _, _ := sections(e)
		e.UserData = slices.Clone(e.UserData)
		copy(name.Bytes(e.UserData), main[:])
	}
	return e
}

// UserDataLayout says what e's user data is and returns its layout, if it is of a known kind.
func UserDataLayout(e Entry) (string, field.Layout) {
	if _, ok := e.Stats(); ok {
		return "ISPF statistics", statsLayout(e.UserData)
	}
	if _, ok := e.Module(); !ok {
		return "User data", nil
	}
	main, ssi, apf := sections(e)
	return "Load module attributes", slices.DeleteFunc(append(slices.Clone(moduleLayout), main, ssi, apf),
		func(f field.Field) bool { return f.Len == 0 })
}
