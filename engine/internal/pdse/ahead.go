package pdse

import (
	"slices"

	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
)

// aheadPages bounds what one look at the volume reads for Expect.
const aheadPages = 1024

// Expect says that members are about to be opened in this order, though some may be left out. Short ones are then
// read many at a time, so Open may give a version that has been replaced since this call, but none older.
func (l *Library) Expect(entries []member.Entry) { l.expected, l.ready = entries, nil }

// takeReady returns a reader that has all of an expected member's pages, or nil.
func (l *Library) takeReady(name names.Member) *reader {
	i := slices.IndexFunc(l.expected, func(e member.Entry) bool { return e.Name == name })
	if i < 0 {
		l.Expect(nil)
		return nil
	}
	if l.expected, l.ready = l.expected[i:], l.ready[min(i, len(l.ready)):]; len(l.ready) == 0 && l.view(l.readAhead) != nil {
		return nil
	}
	r := l.ready[0]
	l.ready[0] = nil
	l.expected, l.ready = l.expected[1:], l.ready[1:]
	return r
}

// readAhead leaves whatever is long or goes wrong to Open, which pins or reports it.
func (l *Library) readAhead(s *store) error {
	for pages := 0; pages < aheadPages && len(l.ready) < len(l.expected); pages++ {
		r := &reader{library: l}
		it, err := s.find(l.expected[len(l.ready)].Name)
		if err != nil || it.version.pages() > wholePages || r.start(s, it.version) != nil {
			r = nil
		} else {
			// Each track that is kept in memory counts too.
			pages += it.version.pages() + len(r.runs)
		}
		l.ready = append(l.ready, r)
	}
	return nil
}
