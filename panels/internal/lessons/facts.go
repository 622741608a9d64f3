package lessons

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/afero"

	"dslist/engine"
)

// check is a line such as "MY.LIB dead_members > 0".
type check struct{ subject, fact, operator, value string }

func parseCheck(line string) (check, error) {
	words := strings.Fields(line)
	if len(words) < 4 || !slices.Contains([]string{"=", "!=", "<", "<=", ">", ">=", "has", "lacks"}, words[2]) {
		return check{}, fmt.Errorf("%q is not a subject, a fact, a comparison and a value", line)
	}
	return check{words[0], words[1], words[2], strings.Join(words[3:], " ")}, nil
}

// compare ignores letter case and runs of blanks, and takes numbers as numbers.
func compare(got, operator, want string) bool {
	tidy := func(s string) string { return strings.ToUpper(strings.Join(strings.Fields(s), " ")) }
	got, want = tidy(got), tidy(want)
	order := strings.Compare(got, want)
	a, errA := strconv.Atoi(strings.ReplaceAll(got, ",", ""))
	if b, errB := strconv.Atoi(strings.ReplaceAll(want, ",", "")); errA == nil && errB == nil {
		order = cmp.Compare(a, b)
	}
	return map[string]bool{
		"=": order == 0, "!=": order != 0, "<": order < 0, "<=": order <= 0, ">": order > 0, ">=": order >= 0,
		"has": strings.Contains(got, want), "lacks": !strings.Contains(got, want),
	}[operator]
}

// errNoFact is a mistake in the lesson, where other errors are only a state that the learner has not reached.
var errNoFact = errors.New("there is no such fact")

// observer answers questions about one moment of a lesson.
type observer struct {
	ctx            context.Context
	system         *engine.System
	title, message string
	job            string    // how the step's job ended; empty if it has not run
	since          engine.IO // the counts before the last command
}

// holds reports whether all of the checks do. One on something that cannot be read does not.
func (o observer) holds(lines []string) (bool, error) {
	for _, line := range lines {
		c, err := parseCheck(line)
		if err != nil {
			return false, err
		}
		got, err := o.value(c.subject, c.fact)
		if errors.Is(err, errNoFact) {
			return false, err
		}
		if read := err == nil; !read || !compare(got, c.operator, o.expand(c.value)) {
			return false, nil
		}
	}
	return true, nil
}

var placeholder = regexp.MustCompile(`\{(\S+) (\w+)\}`)

// unknown stands in a text for a value that cannot be had.
const unknown = "(unknown)"

// expand replaces each {subject fact} with its present value.
func (o observer) expand(text string) string {
	return placeholder.ReplaceAllStringFunc(text, func(match string) string {
		parts := placeholder.FindStringSubmatch(match)
		value, err := o.value(parts[1], parts[2])
		if err != nil {
			return unknown
		}
		return value
	})
}

func (o observer) value(subject, fact string) (string, error) {
	facts, err := o.facts(subject, fact)
	if fact == "exists" && (errors.Is(err, engine.ErrNotFound) || errors.Is(err, fs.ErrNotExist)) {
		return "no", nil
	}
	if value, known := facts[fact]; known || err != nil {
		return value, err
	}
	return "", fmt.Errorf("%s %s: %w", subject, fact, errNoFact)
}

// facts returns some of what is known of a subject, with the wanted fact if it has that.
func (o observer) facts(subject, want string) (map[string]string, error) {
	switch path, isFile := strings.CutPrefix(subject, "file:"); {
	case subject == "screen":
		return map[string]string{"title": o.title, "message": o.message}, nil
	case subject == "job":
		return map[string]string{"result": o.job}, nil
	case subject == "io":
		now := o.system.IO()
		return map[string]string{
			"directory_written": fmt.Sprint(now.DirectoryWritten - o.since.DirectoryWritten), "data_written": fmt.Sprint(now.DataWritten - o.since.DataWritten),
		}, nil
	case isFile:
		text, err := afero.ReadFile(o.system.FS(), hostPath(path))
		return map[string]string{"exists": "yes", "text": string(text)}, err
	}
	n, err := o.system.ParseName(subject)
	switch {
	case err != nil:
		return nil, errors.Join(err, errNoFact)
	case want == "records" || want == "text":
		return o.contents(n)
	case want == "cylinder" || want == "head" || want == "first_entries":
		return o.firstRecord(n)
	case !n.Member.IsZero():
		m, err := o.system.Member(n)
		return map[string]string{"exists": "yes", "ttr": m.TTR.String()}, err
	}
	info, err := o.system.Info(o.ctx, n)
	facts := map[string]string{"exists": "yes"}
	for _, f := range info.Facts {
		facts[f.Key] = f.Text
	}
	if _, known := facts[want]; !known && err == nil && facts["problem"] != "" {
		err = errors.New(facts["problem"])
	}
	return facts, err
}

func (o observer) contents(n engine.Name) (map[string]string, error) {
	r, err := o.system.Read(o.ctx, n, engine.ReadOptions{})
	if err != nil {
		return nil, err
	}
	defer r.Close()
	var text []byte
	records, page := 0, o.system.CodePage(n)
	for record, err := range r.All() {
		if err != nil {
			return nil, err
		}
		text, records = append(page.AppendUTF8(text, record), '\n'), records+1
	}
	return map[string]string{"records": strconv.Itoa(records), "text": string(text)}, nil
}

func (o observer) firstRecord(n engine.Name) (map[string]string, error) {
	marks, err := o.system.Landmarks(o.ctx, n)
	if err != nil {
		return nil, err
	}
	at, entries := marks.First, 0
	track, err := o.system.Track(o.ctx, at.Volume, at.CCHH)
	if err == nil && int(at.Record) <= len(track.Records) {
		for _, f := range track.Records[at.Record-1].Fields(o.system.CodePage(n)) {
			if f.Name == "PDS2NAME" {
				entries++
			}
		}
	}
	return map[string]string{"cylinder": fmt.Sprint(at.Cylinder), "head": fmt.Sprint(at.Head), "first_entries": strconv.Itoa(entries)}, err
}
