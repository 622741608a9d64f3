package pdse

import (
	"context"

	"dslist/engine/internal/block"
	"dslist/engine/internal/finding"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
)

// maxProblems keeps a ruined library from giving a line for every page.
const maxProblems = 1000

// Use is what a page is for.
type Use uint8

// The uses of a page.
const (
	Free      Use = iota
	Directory     // the header, a map or a tree
	Data          // of a member's current version
	Older         // of a generation
	Pending       // of a deleted or replaced version that someone still reads
	Lost          // marked as taken, but nothing that can be read leads to it
	// abandoned is pending with no reader left. A survey shows it as free.
	abandoned
)

// Page is what a survey knows of one page.
type Page struct {
	// Member is whose data it is; for a member with aliases, its own name.
	Member  names.Member
	Use     Use
	Damaged bool
	kind    pageType
}

// Role names what the page holds, such as "data", "free map" or "name tree", or is "" for a free page.
func (p Page) Role() string {
	if p.Use == Free || p.Use == Lost {
		return ""
	}
	return p.kind.String()
}

// Problem is one thing that is wrong with a PDSE.
type Problem struct {
	// Member is zero unless it concerns one.
	Member names.Member
	Err    error
}

// Survey is every page of a PDSE, by number.
type Survey struct {
	// Pages ends with the last in use. The rest, up to Capacity, are free.
	Pages              []Page
	Capacity, PerTrack int
	Problems           []Problem
}

// Survey follows the directory to every page, and checks the maps and the header's counts against it.
// It fails only if the header cannot be read.
func (l *Library) Survey(ctx context.Context) (Survey, error) { return l.survey(ctx, false) }

// Check logs the problems of a survey that reads every data page too.
func (l *Library) Check(ctx context.Context, log *finding.Log) error {
	survey, err := l.survey(ctx, true)
	for _, p := range survey.Problems {
		where := "directory"
		if !p.Member.IsZero() {
			where = "member " + p.Member.String()
		}
		log.Damagef(finding.PDSE, where, "%v", p.Err)
	}
	return err
}

func (l *Library) survey(ctx context.Context, deep bool) (Survey, error) {
	v := &surveyor{library: l, ctx: ctx, deep: deep, shared: map[block.TTR][]member.Entry{}}
	l.last = nil // what was read earlier may have been damaged since
	err := l.view(func(s *store) error {
		v.store = s
		v.run()
		return v.failure
	})
	return v.Survey, err
}
