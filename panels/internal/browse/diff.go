package browse

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/aymanbagabas/go-udiff/lcs"

	"dslist/engine"
	"dslist/internal/ebcdic"
	"dslist/internal/prose"
	"dslist/panels/internal/app"
	"dslist/ui"
)

// Side is one of the two things that Diff compares.
type Side struct {
	Title   string
	Records [][]byte
}

// diffContext is the equal lines shown on each side of a difference.
const diffContext = 3

// Diff browses the lines that were deleted from before and inserted to make after. Trailing blanks do not count.
func Diff(s *ui.Screen, env *app.Env, o Options, before, after Side) error {
	o.About = strings.TrimSpace(o.About + "\n\nA line marked - is only in " + before.Title + ", and one marked + only in " + after.Title +
		". The number is the line's place in its own data; for equal lines, in the latter.")
	p := newPanel(env, o)
	d := listing{page: p.page(), digits: len(strconv.Itoa(max(len(before.Records), len(after.Records))))}
	err := app.Work(s, "Comparing", func(ctx context.Context) error {
		d.compare(before, after)
		return ctx.Err()
	})
	if err != nil {
		return err
	}
	p.gutter = len(d.gutter(' ', 0))
	return p.show(s, d.lines)
}

type listing struct {
	page   *engine.CodePage
	digits int
	lines  memory
}

func (d *listing) gutter(sign rune, index int) string {
	return fmt.Sprintf(" %c %*d ", sign, d.digits, index+1)
}

func (d *listing) say(style ui.Style, sign, text string) {
	l := textLine(d.page, style, text)
	l.gutter = " " + sign
	d.lines = append(d.lines, l)
}

func (d *listing) add(style ui.Style, sign rune, records [][]byte, from, to int) {
	for i := from; i < to; i++ {
		d.lines = append(d.lines, line{data: records[i], gutter: d.gutter(sign, i), style: style})
	}
}

func (d *listing) compare(before, after Side) {
	diffs := lcs.DiffLines(trimmed(before.Records), trimmed(after.Records))
	deleted, inserted := 0, 0
	for _, diff := range diffs {
		deleted, inserted = deleted+diff.End-diff.Start, inserted+diff.ReplEnd-diff.ReplStart
	}
	d.say(ui.Red, "-", prose.Count(deleted, "line")+" only in "+before.Title)
	d.say(ui.Yellow, "+", prose.Count(inserted, "line")+" only in "+after.Title)
	if d.say(ui.Blue, "", ""); len(diffs) == 0 {
		d.say(ui.White, "", "The data is the same.")
		return
	}
	next := 0
	for _, diff := range diffs {
		d.equal(after.Records, next, diff.ReplStart)
		d.add(ui.Red, '-', before.Records, diff.Start, diff.End)
		d.add(ui.Yellow, '+', after.Records, diff.ReplStart, diff.ReplEnd)
		next = diff.ReplEnd
	}
	d.equal(after.Records, next, len(after.Records))
}

// equal lists the ends of a run of equal lines, and counts the rest.
func (d *listing) equal(records [][]byte, from, to int) {
	head, tail := from+diffContext, to-diffContext
	if from == 0 {
		head = from
	}
	if to == len(records) {
		tail = to
	}
	if tail-head < 2 {
		d.add(ui.Green, ' ', records, from, to)
		return
	}
	d.add(ui.Green, ' ', records, from, head)
	d.say(ui.Blue, "", fmt.Sprintf("- - - %d equal lines - - -", tail-head))
	d.add(ui.Green, ' ', records, tail, to)
}

func trimmed(records [][]byte) []string {
	texts := make([]string, len(records))
	for i, data := range records {
		texts[i] = string(ebcdic.TrimBlanks(data))
	}
	return texts
}
