package e2e

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"dslist/internal/fixture"
	"dslist/internal/termtest"
	"dslist/internal/verifytest"
)

// journey is a user with a folder of volumes: a copy of IBM001, and any that addVolume makes.
type journey struct {
	*termtest.Terminal
	t       *testing.T
	dir     string
	image   string // IBM001
	options termtest.Options
}

// prepare makes the folder and a home. The test runs in parallel, and ends by verifying the volumes.
func prepare(t *testing.T) *journey {
	t.Helper()
	t.Parallel()
	j := &journey{t: t, image: fixture.Copy(t, fixture.IBM001), options: termtest.Options{Home: t.TempDir()}}
	j.dir = filepath.Dir(j.image)
	t.Cleanup(func() { verifytest.Images(t, nil, j.image) })
	return j
}

// begin is prepare and start, on IBM001 alone.
func begin(t *testing.T) *journey {
	t.Helper()
	j := prepare(t)
	j.start(j.image)
	return j
}

// start runs the panels, and waits for the data set list.
func (j *journey) start(args ...string) {
	j.t.Helper()
	j.Terminal = termtest.Start(j.t, j.options, args...)
	j.Wait("DSLIST - Data Sets")
}

// quit leaves the panels.
func (j *journey) quit() {
	j.t.Helper()
	j.Command("=x")
	j.WaitExit()
}

// run runs a subcommand that must succeed, and returns its output.
func (j *journey) run(args ...string) string {
	j.t.Helper()
	cmd := exec.Command(termtest.Binary(j.t), args...)
	cmd.Dir, cmd.Env = j.dir, []string{"DSLIST_HOME=" + j.options.Home, "USER=tester"}
	out, err := cmd.CombinedOutput()
	if err != nil {
		j.t.Fatalf("dslist %v: %v\n%s", args, err, out)
	}
	return string(out)
}

// addVolume puts an empty compressed volume in the folder, and returns its path.
func (j *journey) addVolume(serial, device string) string {
	j.t.Helper()
	path := filepath.Join(j.dir, strings.ToLower(serial)+".cckd")
	j.run("init", path, "--device", device, "--cylinders", "20", "--volser", serial, "--compressed")
	j.t.Cleanup(func() { verifytest.Images(j.t, nil, path) })
	return path
}

// beside types a line command on the row of a data set or member, and does not press Enter.
func (j *journey) beside(name, command string) {
	j.t.Helper()
	row := regexp.MustCompile(`(?m)^.{9,10} ` + regexp.QuoteMeta(name) + `( |$)`)
	screen := j.Until("the row of "+name, row.MatchString)
	j.Click(strings.Count(screen[:row.FindStringIndex(screen)[0]], "\n"), 1)
	j.Keys(command)
}

// line gives one line command.
func (j *journey) line(name, command string) {
	j.t.Helper()
	j.beside(name, command+"<enter>")
}

// fill replaces the text of the field after a label and its leader dots.
func (j *journey) fill(label, text string) {
	j.t.Helper()
	j.At(label, 0)
	j.Keys("<tab><ctrl+k>" + text)
}

// gone waits until none of texts is on the screen.
func (j *journey) gone(texts ...string) {
	j.t.Helper()
	j.Until("none of "+strings.Join(texts, ", "), func(screen string) bool {
		return !slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(screen, text) })
	})
}

// first waits until the top row of a list is that of name.
func (j *journey) first(name string) {
	j.t.Helper()
	j.Until(name+" as the first row", func(screen string) bool {
		rows := strings.Split(screen, "\n")[6:]
		if strings.Contains(rows[0], "-----") {
			rows = rows[1:]
		}
		return strings.HasPrefix(strings.TrimSpace(rows[0])+" ", name+" ")
	})
}

// hercules runs a utility in the folder, and returns what it wrote to standard output.
func (j *journey) hercules(utility string, args ...string) string {
	j.t.Helper()
	out, _ := fixture.Hercules(j.t, j.dir, utility, args...)
	return string(out)
}

// member returns a member's text as Hercules reads it.
func (j *journey) member(image, library, name string) string {
	j.t.Helper()
	return j.hercules("dasdcat", "-i", image, library+"/"+name+":a")
}

// directory returns a library's names as Hercules reads them, in upper case and parted by blanks.
func (j *journey) directory(image, library string) string {
	j.t.Helper()
	return strings.ToUpper(strings.Join(strings.Fields(j.hercules("dasdcat", "-i", image, library+"/?")), " "))
}

// holds fails the test unless text has all of want.
func holds(t *testing.T, text string, want ...string) {
	t.Helper()
	for _, w := range want {
		if !strings.Contains(text, w) {
			t.Errorf("%q is not in:\n%s", w, text)
		}
	}
}

// lacks fails the test if text has any of unwanted.
func lacks(t *testing.T, text string, unwanted ...string) {
	t.Helper()
	for _, u := range unwanted {
		if strings.Contains(text, u) {
			t.Errorf("%q is in:\n%s", u, text)
		}
	}
}
