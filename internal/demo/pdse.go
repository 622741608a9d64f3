package demo

// addPDSE adds a PDSE.
func (s *shop) addPDSE() {}
