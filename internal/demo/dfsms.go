package demo

// addDFSMS adds a data set of each sequential format, and a library of host files.
func (s *shop) addDFSMS() {}
