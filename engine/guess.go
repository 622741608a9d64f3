package engine

import (
	"bytes"
	"fmt"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/likeness"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
	"dslist/engine/internal/record"
	"dslist/internal/ebcdic"
)

// sighting gathers what the blocks of one member say of it.
type sighting struct {
	DeadMember
	check  record.Checker
	sketch likeness.Sketch
	lines  int
	// testSymbols is set while all blocks so far could be the TEST symbols that may open a load module.
	testSymbols bool
}

const previewLines, previewWidth, namedWithin = 3, 160, 200

func newSighting(f Format) *sighting {
	f.BlockSize, f.RECFM = 0, f.RECFM&^record.S // an older member may have had longer blocks
	return &sighting{check: record.Checker{Format: f}}
}

func (s *sighting) add(b block.Block) {
	if err := s.check.Block(b.Data); err != nil && s.Fragment == "" {
		s.Fragment = fmt.Sprintf("block %s is not in the library's format: %v", b.TTR, err)
	}
	if s.check.RECFM.Undefined() && s.addModule(b.Data) {
		return
	}
	for line, err := range record.NewReader(s.check.Format, block.FromSlice([]block.Block{b})).All() {
		if err != nil {
			return
		}
		if text := ebcdic.TrimBlanks(line); len(s.Preview) < previewLines && len(text) > 0 {
			s.Preview = append(s.Preview, bytes.Clone(text[:min(len(text), previewWidth)]))
		}
		if s.lines++; s.Basis == "" && s.lines <= namedWithin {
			s.Guess, s.Basis = likeness.NameIn(line)
		}
		s.sketch.AddLine(likeness.Unnumbered(line, s.check.RECFM.Variable()))
	}
}

// addModule takes a block if it is part of a load module, which is known by its symbols: its text shifts
// with every change.
func (s *sighting) addModule(data []byte) bool {
	symbols, ok := member.Symbols(data)
	if !ok || !s.Module && s.check.Records > 1 && !s.testSymbols {
		s.testSymbols = len(data) > 4 && data[0] == ebcdic.Blank && data[1]&0x7F == 0 && (s.check.Records == 1 || s.testSymbols)
		return s.Module
	}
	if !s.Module {
		s.Module, s.Preview, s.sketch = true, [][]byte{nil}, nil
	}
	for _, symbol := range symbols {
		if names.CheckMember(symbol.Name) != nil {
			continue
		}
		if s.sketch.AddWhole(symbol.Name[:]); s.Basis == "" {
			s.Guess, s.Basis = symbol.Name, "CSECT"
		}
		if len(s.Preview[0]) < previewWidth {
			s.Preview[0] = append(append(s.Preview[0], ebcdic.TrimBlanks(symbol.Name[:])...), ebcdic.Blank)
		}
	}
	return true
}

// A dead member is named after one that is at least this much like it. A name inside it counts for more,
// unless the likeness is strong: jobs often share one job name, and short members much of their text.
const somewhatAlike, veryAlike = 35, 70

// guessNames goes from the newest dead member to the oldest, so that a name passes back along a line of versions.
func (r *Recovery) guessNames() {
	if len(r.Dead) == 0 {
		return
	}
	index := likeness.NewIndex(r.sketches, func(int) bool { return true })
	live := likeness.NewIndex(r.sketches, func(i int) bool { return r.pieces[i].dead < 0 })
	inherited := make([]bool, len(r.Dead))
	for i, p := range slices.Backward(r.pieces) {
		if p.dead < 0 {
			continue
		}
		d := &r.Dead[p.dead]
		need := somewhatAlike
		if d.Basis != "" {
			need = veryAlike
		}
		if j, percent := r.closest(i, live, func(int) bool { return true }); percent >= need || percent >= somewhatAlike && r.pieces[j].Entries[0].Name == d.Guess {
			d.Guess, d.Basis, inherited[p.dead] = r.pieces[j].Entries[0].Name, d.alike(percent), true
		} else if j, percent := r.closest(i, index, func(j int) bool { return r.pieces[j].dead >= 0 && inherited[r.pieces[j].dead] }); percent >= need {
			newer := r.Dead[r.pieces[j].dead]
			d.Guess, d.Basis, inherited[p.dead] = newer.Guess, "like "+newer.TTR.String(), true
		}
	}
}

func (d DeadMember) alike(percent int) string {
	if d.Module {
		return "its CSECTs"
	}
	return fmt.Sprintf("%d%% like it", percent)
}

// closest returns the piece that is most like piece i, of those in the index that pass the test.
func (r *Recovery) closest(i int, index likeness.Index, eligible func(int) bool) (best, percent int) {
	for _, j := range index.Candidates(r.sketches[i], i) {
		if !eligible(j) {
			continue
		}
		if p := likeness.Percent(r.sketches[i], r.sketches[j]); p > percent {
			best, percent = j, p
		}
	}
	return best, percent
}

// History returns the likely earlier versions of a member, newest first.
func (r *Recovery) History(name MemberName) []DeadMember {
	own := r.pieceNamed(name)
	var versions []DeadMember
	for i, p := range slices.Backward(r.pieces) {
		if p.dead < 0 {
			continue
		}
		d := r.Dead[p.dead]
		if own >= 0 && !slices.ContainsFunc(r.pieces[own].Entries, func(m Member) bool { return m.Name == d.Guess }) {
			// It was named after another member, which may be a copy of this one.
			if percent := likeness.Percent(r.sketches[i], r.sketches[own]); percent >= 90 {
				d.Guess, d.Basis = name, d.alike(percent)
				versions = append(versions, d)
			}
		} else if own >= 0 || d.Guess == name {
			versions = append(versions, d)
		}
	}
	return versions
}
