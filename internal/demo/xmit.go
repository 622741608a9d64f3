package demo

import (
	"bytes"
	"slices"

	"dslist/engine"
)

// addXMIT adds the payroll's jobs as they were sent to another site: M opens it.
func (s *shop) addXMIT() {
	const name, card = "PAYROLL.XMIT", 80
	var file bytes.Buffer
	_, err := s.Transmit(s.ctx, s.name("PAYROLL.JCL"), &file, engine.TransmitOptions{To: "BRANCH.PAYOPS", Message: []string{
		"These are the payroll jobs, as an XMIT file inside a data set.",
		"RECEIVE puts them on a volume, under a name of your choice.",
	}})
	s.check(err)
	s.allocate(name, "WORK01", engine.Allocation{Format: s.format("FB", card, 3120), Space: engine.Space{Primary: 1, Secondary: 1}})
	if s.err == nil {
		s.changed(s.Write(s.ctx, s.name(name), engine.SourceOf(slices.Collect(slices.Chunk(file.Bytes(), card))), engine.WriteOptions{}))
	}
}
