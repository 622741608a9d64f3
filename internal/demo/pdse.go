package demo

import (
	"strings"

	"dslist/engine"
)

// addPDSE adds next year's payroll, in a PDSE that has kept the older tax rates as generations.
func (s *shop) addPDSE() {
	const library = "PAYROLL.PDSE"
	s.SetUser("PAYDEV1")
	s.allocate(library, "WORK01", engine.Allocation{
		Kind: engine.PDSE, Format: s.format("FB", 80, 0), Space: engine.Space{Primary: 3, Secondary: 2}, MaxGenerations: 5,
	})
	s.fill(library, source)
	rates := s.text("PAYROLL.COPYLIB", "TAXRATES")
	for _, change := range [][2]string{{"", ""}, {"120.00", "125.00"}, {"900.00", "950.00"}, {".350", ".375"}} {
		rates = strings.Replace(rates, change[0], change[1], 1)
		s.write(library+"(TAXRATES)", rates)
	}
	s.changed(s.Delete(s.ctx, s.name(library+"(BONUS)")))
	s.changed(s.Alias(s.ctx, s.name(library+"(PAYUPD)"), s.name(library+"(PAYROLL)").Member))
}
