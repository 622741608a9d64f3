package member

import (
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/field"
	"dslist/engine/internal/names"
)

// The first byte of a load module's record says what it is. A block of program text has no such byte:
// it follows a control record, which says how long it is and where it is loaded.
const (
	recordControl, recordRLD, recordEndOfSegment, recordEndOfModule = 0x01, 0x02, 0x04, 0x08
	recordScatter, recordSymbols, recordTest, recordIdentification  = 0x10, 0x20, 0x40, 0x80

	symbolsHeader, symbolSize, controlSize                  = 8, 16, 16
	symbolSection, symbolLabel, symbolPrivate, symbolCommon = 0, 3, 4, 5

	oneTextBlock, originZero, entryZero, noRLD = 0x0100, 0x0040, 0x0020, 0x0010 // PDS2ATR
)

var (
	controlRLDs    = field.New("RLD count", 3, 1, field.Number, "Relocation records after the next block of text")
	controlAddress = field.New("Address", 9, 3, field.Hex, "Where the next block of text is loaded")
	controlLength  = field.New("Length", 14, 2, field.Number, "Its length")
	symbolType     = field.New("Type", 8, 1, field.Hex, "What the symbol is")
	symbolAddress  = field.New("Address", 9, 3, field.Hex, "Its offset in the module")
	symbolSegment  = field.New("Segment", 12, 1, field.Number, "Its overlay segment")
	symbolLength   = field.New("Length", 13, 3, field.Number, "The length of a section")
)

// Symbol is a control section of a load module, or with length 0 an entry name in one.
type Symbol struct {
	Name            names.Member
	Address, Length int
	segment         int
}

// Symbols decodes a record of a load module's external symbol dictionary. Any other record gives none.
func Symbols(record []byte) (symbols []Symbol, ok bool) {
	if len(record) < symbolsHeader+symbolSize || record[0] != recordSymbols {
		return nil, false
	}
	for rest := record[symbolsHeader:]; len(rest) >= symbolSize; rest = rest[symbolSize:] {
		s := Symbol{names.Member(rest), symbolAddress.Int(rest), symbolLength.Int(rest), symbolSegment.Int(rest)}
		switch symbolType.Int(rest) & 0x0F {
		case symbolLabel:
			s.Length = 0
			fallthrough
		case symbolSection, symbolPrivate, symbolCommon:
			symbols = append(symbols, s)
		}
	}
	return symbols, true
}

// program is what the records of a load module say of it.
type program struct {
	symbols       []Symbol
	text          block.Block // the first
	texts, origin int
	rldsAfterText int
	size          int
	relocates     bool
	segmentStarts []block.TTR // the first control record of each segment
	noteList      block.Block
}

func cannotRebuild(format string, args ...any) error {
	return fault.Errorf(fault.ErrUnsupported, "its directory entry cannot be rebuilt safely: "+format, args...)
}

func readProgram(blocks []block.Block) (*program, error) {
	p := &program{}
	ended, newSegment := false, true
	for i := 0; i < len(blocks); i++ {
		b := blocks[i]
		symbols, isSymbols := Symbols(b.Data)
		switch kind := b.Data[0]; {
		case ended && i == len(blocks)-1:
			p.noteList = b
		case isSymbols:
			p.symbols = append(p.symbols, symbols...)
		case kind == recordScatter:
			return nil, cannotRebuild("it is in scatter format")
		case kind == recordTest || kind == recordIdentification:
		case ended || kind > 0x0F || kind&(recordControl|recordRLD) == 0 || len(b.Data) < controlSize:
			return nil, cannotRebuild("block %s is not a record of a load module", b.TTR)
		default:
			if kind&recordControl != 0 {
				if i++; i == len(blocks) || len(blocks[i].Data) != controlLength.Int(b.Data) {
					return nil, cannotRebuild("the text that block %s announces does not follow it", b.TTR)
				}
				if p.addText(b.Data, blocks[i]); newSegment {
					p.segmentStarts, newSegment = append(p.segmentStarts, b.TTR), false
				}
			}
			p.relocates = p.relocates || kind&recordRLD != 0
			ended, newSegment = kind&recordEndOfModule != 0, newSegment || kind&recordEndOfSegment != 0
		}
	}
	if !ended || p.texts == 0 || len(p.symbols) == 0 {
		return nil, cannotRebuild("it is not a whole load module, with its symbols, its text and its end")
	}
	for _, s := range p.symbols {
		p.size = max(p.size, s.Address+s.Length)
	}
	p.size = (p.size + 7) &^ 7
	return p, nil
}

func (p *program) addText(control []byte, text block.Block) {
	if p.texts++; p.texts == 1 {
		p.text, p.origin, p.rldsAfterText = text, controlAddress.Int(control), controlRLDs.Int(control)
	}
	p.size = max(p.size, controlAddress.Int(control)+len(text.Data))
}

// entryLike finds the place that corresponds to a model's entry point: the same symbol, or else the same offset
// in a section of the same name and length.
func (p *program) entryLike(model *program, entry int) (address int, ok bool) {
	for _, exact := range []bool{true, false} {
		for _, m := range model.symbols {
			offset := entry - m.Address
			if m.segment > 1 || exact && offset != 0 || !exact && (offset < 0 || offset >= m.Length) {
				continue
			}
			i := slices.IndexFunc(p.symbols, func(s Symbol) bool { return s.Name == m.Name && (exact || s.Length == m.Length) })
			if i >= 0 && names.CheckMember(m.Name) == nil {
				return p.symbols[i].Address + offset, true
			}
		}
	}
	return 0, false
}

// Rebuild makes the directory entry of a load module that has lost it. Sizes and TTRs come from its blocks;
// what the linkage editor puts nowhere else comes from a model and that one's blocks. The entry point is
// assumed if the two have no section in common there, and the model's is at the start.
func Rebuild(blocks []block.Block, model Entry, modelBlocks []block.Block) (e Entry, assumed bool, err error) {
	attributes, ok := model.Module()
	if !ok || model.Alias || attributes.ProgramObject || moduleAttributes.Has(model.UserData, scatter) {
		return e, false, cannotRebuild("%s is not the main entry of an ordinary load module", model.Name)
	}
	p, err := readProgram(blocks)
	if err != nil {
		return e, false, err
	}
	if (p.noteList.TTR != 0) != moduleAttributes.Has(model.UserData, overlay) {
		return e, false, cannotRebuild("of it and %s, only one is an overlay program", model.Name)
	}
	entry, found := 0, false
	if other, err := readProgram(modelBlocks); err == nil {
		entry, found = p.entryLike(other, attributes.EntryPoint)
	}
	if !found && attributes.EntryPoint != 0 {
		return e, false, cannotRebuild("it has no place that matches the entry point of %s, X'%X'", model.Name, attributes.EntryPoint)
	}
	b := slices.Clone(model.UserData)
	clear(b[:2*pointerSize])
	e = Entry{TTR: blocks[0].TTR, Pointers: 1, UserData: b}
	moduleText.SetInt(b, int(p.text.TTR))
	if p.noteList.TTR != 0 {
		if !p.notesFit() {
			return e, false, cannotRebuild("its note list does not lead to its segments")
		}
		e.Pointers = 2
		moduleNoteList.SetInt(b, int(p.noteList.TTR))
		moduleNotes.SetInt(b, len(p.noteList.Data)/pointerSize)
	}
	moduleStorage.SetInt(b, p.size)
	moduleTextLength.SetInt(b, len(p.text.Data))
	moduleEntry.SetInt(b, entry)
	moduleAttributes.Turn(b, oneTextBlock, p.texts == 1 && !p.relocates)
	moduleAttributes.Turn(b, originZero, p.origin == 0)
	moduleAttributes.Turn(b, entryZero, entry == 0)
	moduleAttributes.Turn(b, noRLD, !p.relocates)
	if moduleFlags.Has(b, vsEditor) {
		moduleRLDs.SetInt(b, p.rldsAfterText)
	}
	return e, !found, nil
}

// notesFit reports whether the note list still leads to the root's first text and the start of each other segment.
func (p *program) notesFit() bool {
	want := slices.Concat([]block.TTR{p.text.TTR}, p.segmentStarts[1:])
	var have []block.TTR
	for rest := p.noteList.Data; len(rest) >= pointerSize; rest = rest[pointerSize:] {
		if at := block.TTR(pointerTTR.Int(rest)); at != 0 { // a segment without text has none
			have = append(have, at)
		}
	}
	return slices.Equal(have, want) && len(p.noteList.Data) <= 255*pointerSize
}
