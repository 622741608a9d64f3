package anatomy

import (
	"fmt"
	"slices"
	"strings"

	"dslist/engine/internal/extended"
	"dslist/engine/internal/field"
	"dslist/engine/internal/member"
	"dslist/engine/internal/pdse"
	"dslist/engine/internal/record"
	"dslist/engine/internal/vtoc"
	"dslist/internal/ebcdic"
	"dslist/volumes"
)

const descriptorSize = 4 // of a BDW or an RDW

// Each function here says in a few words what a record is, and returns what will add its fields.

// Label is for a record of track 0.
func Label(r volumes.Record) (string, func(*Record)) {
	switch key := ebcdic.Default().Display(r.Key); {
	case key == "VOL1":
		return "VOL1: the volume label", func(a *Record) {
			a.Add("Key", 0, field.New("Key", 0, a.keyLen, field.Text, "Names the record"))
			a.Add("Volume label", a.keyLen, vtoc.LabelLayout...)
		}
	case strings.HasPrefix(key, "IPL"):
		return key + ": for starting a system", nil
	}
	return "IPL text", nil
}

// IsDSCB reports whether a record has the shape of one.
func IsDSCB(r volumes.Record) bool { return len(r.Key) == 44 && len(r.Data) == 96 }

// DSCB is for a record of the VTOC.
func DSCB(r volumes.Record, page *ebcdic.CodePage) (string, func(*Record)) {
	title, layout := vtoc.LayoutOf(slices.Concat(r.Key, r.Data))
	what := title
	if format, named := strings.CutSuffix(title, "a data set"); named {
		what = format + page.Display(ebcdic.TrimBlanks(r.Key))
	}
	return what, func(a *Record) {
		fields := a.Add(title, 0, layout...)
		extent := slices.IndexFunc(layout, func(f field.Field) bool { return f.Kind == field.Extent })
		for i := range fields {
			if fields[i].TTR != 0 && extent >= 0 {
				fields[i].Of = fields[extent].Address.CCHH
			}
		}
	}
}

// DirectoryBlock is for a block of a PDS's directory.
func DirectoryBlock(r volumes.Record, page *ebcdic.CodePage) (string, func(*Record)) {
	entries, last, err := member.DecodeBlock(nil, r.Data)
	what := "Directory: no entries"
	switch n := len(entries); {
	case len(r.Data) == member.BlockSize && (member.Block{Data: r.Data}).Used() == 0:
		what = "Directory: not yet used"
	case err != nil:
		what = "Directory, damaged: " + err.Error()
	case n == 1:
		what = "Directory: 1 entry, " + entries[0].Name.Display(page)
	case n > 1:
		what = fmt.Sprintf("Directory: %d entries, %s-%s", n, entries[0].Name.Display(page), entries[n-1].Name.Display(page))
	}
	return what, func(a *Record) {
		const section = "Directory block"
		key := field.New("Key", 0, a.keyLen, field.Text, "The last name in the block. BLDL has the disk search the keys, and reads one block")
		if last {
			key.Kind, key.Meaning = field.Hex, "All ones, above any name: this is the last block in use"
		}
		a.Add(section, 0, key)
		a.Add(section, a.keyLen, member.BlockLayout...)
		at := a.keyLen + member.BlockLayout[0].End()
		for i, e := range entries {
			a.addEntry(fmt.Sprintf("Entry %d: %s", i+1, e.Name.Display(page)), at, e)
			at += member.Size(e)
		}
		if last {
			a.Add("End of the entries", at, field.New("End", 0, member.EntrySize, field.Hex, "A name of all ones, which ends the directory"))
		}
	}
}

// addEntry explains a directory entry and its user data.
func (a *Record) addEntry(section string, at int, e member.Entry) {
	a.Add(section, at, member.EntryLayout...)
	title, layout := member.UserDataLayout(e)
	if layout == nil {
		layout = field.Layout{field.New(title, 0, len(e.UserData), field.Hex, "Whatever the program that stowed the member keeps here")}
	}
	a.Add(title, at+member.EntrySize, layout...)
}

// Block is for a block of records.
func Block(r volumes.Record, f record.Format) (string, func(*Record)) {
	var starts []int // of each record, and of what follows the last
	switch {
	case f.RECFM.Variable():
		for at := descriptorSize; at <= len(r.Data); {
			if starts = append(starts, at); at+descriptorSize > len(r.Data) || record.RDW[0].Int(r.Data[at:]) < descriptorSize {
				break
			}
			at += record.RDW[0].Int(r.Data[at:])
		}
	case f.RECFM.Fixed() && f.LRECL > 0:
		for at := 0; at <= len(r.Data); at += f.LRECL {
			starts = append(starts, at)
		}
	}
	if len(starts) < 2 {
		return "Block", nil
	}
	what := fmt.Sprintf("Block of %d records", len(starts)-1)
	if len(starts) == 2 {
		what = "Block of 1 record"
	}
	return what, func(a *Record) {
		a.Add("Key", 0, field.New("Key", 0, a.keyLen, field.Text, "The key, by which the disk can search for the record"))
		if f.RECFM.Variable() {
			a.Add("Block descriptor word", a.keyLen, record.BDW...)
		}
		for i, at := range starts[:len(starts)-1] {
			name := fmt.Sprintf("Record %d", i+1)
			if !f.RECFM.Variable() {
				a.Add("Data", a.keyLen, field.New(name, at, f.LRECL, field.Text, "Nothing marks where a fixed-length record ends: LRECL in the DSCB says"))
				continue
			}
			a.Add(name, a.keyLen+at, record.RDW...)
			a.Add(name, a.keyLen+at, field.New("Data", descriptorSize, starts[i+1]-at-descriptorSize, field.Text, "The record's own bytes"))
		}
	}
}

// ExtendedBlock is for a physical block of dslist's extended format.
func ExtendedBlock(r volumes.Record, f record.Format) (string, func(*Record)) {
	area := max(len(r.Data)-extended.SuffixSize, 0)
	data, compressed, err := extended.Unseal(r.Data)
	what, records := Block(volumes.Record{Data: data}, f)
	switch {
	case err != nil:
		what = "Damaged: " + err.Error()
	case compressed:
		what, records = "Compressed blocks and a suffix", nil
	default:
		what += " and a suffix"
	}
	return what, func(a *Record) {
		if records != nil {
			records(a)
		} else {
			a.Add("Data", a.keyLen, field.New("Data area", 0, area, field.Hex, "All that comes before the suffix"))
		}
		a.Add("Data", a.keyLen, field.New("Padding", len(data), area-len(data), field.Hex, "Makes a short block as long as the others"))
		a.Add("Suffix", a.keyLen+area, extended.SuffixLayout...)
	}
}

// Page is for a page of dslist's PDSE.
func Page(r volumes.Record, device volumes.Device) (string, func(*Record)) {
	title, layout := pdse.Explain(r.Data)
	return title, func(a *Record) {
		section, entries := title, 0
		for _, f := range layout {
			if f.Name == member.EntryLayout[0].Name {
				entries++
				section = fmt.Sprintf("Entry %d: %s", entries, f.Text(r.Data))
			}
			added := a.Add(section, a.keyLen, f)
			if page, ok := pdse.Pointer(f, r.Data); ok && len(added) > 0 {
				added[0].TTR = page.Record(device)
			}
		}
	}
}
