package lessons

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/spf13/afero"

	"dslist/panels/internal/app"
	"dslist/ui"
)

// Offer tells of the lessons on the first run.
func Offer(s *ui.Screen, env *app.Env) error {
	if _, m := s.Showing(); env.FirstRun && m.Short == "" {
		s.Tell("Welcome", "These are demo volumes, to try things on. Type M beside a library for its members, or MAP for a picture of it. "+
			"New to mainframe disks? Type LEARN on the command line for short hands-on lessons.")
	}
	return nil
}

// Learn lists the lessons, or takes the one with that number.
func Learn(s *ui.Screen, env *app.Env, number string) error {
	m := &menu{env: env, folder: filepath.Join(env.Home, "lessons")}
	if m.load(); number != "" {
		return m.choose(s, number)
	}
	s.Show(m)
	return nil
}

type menu struct {
	env       *app.Env
	folder    string
	lessons   []lesson
	top, rows int
}

func (m *menu) load() { m.lessons = load(afero.NewIOFS(afero.NewBasePathFs(m.env.FS, m.folder))) }

// next is the index of the first lesson that is still to do, or -1.
func (m *menu) next() int {
	return slices.IndexFunc(m.lessons, func(l lesson) bool { return m.env.Profile.Lessons[l.id] < len(l.Steps) })
}

func (m *menu) Frame() ui.Frame {
	f := ui.Frame{
		Title: "LEARN - Lessons", Prompt: "Lesson", Other: m.choose,
		About: "Type the number of a lesson, or just press Enter for the next. Each takes a few minutes, on the real panels, " +
			"with scratch volumes that exist only in memory.\n\nTo add lessons, put their files in " + m.folder + ".",
		Enter: func(s *ui.Screen) error { return m.choose(s, strconv.Itoa(m.next()+1)) },
	}
	if m.rows > 0 && m.rows < len(m.lessons) {
		f.Scroll = func(_ *ui.Screen, by ui.Scroll) error {
			if by.Vertical() {
				m.top = by.Apply(m.top, m.rows, -1, len(m.lessons))
			}
			return nil
		}
	}
	return f
}

func (m *menu) choose(s *ui.Screen, text string) error {
	m.load() // a teacher may have just mended the file
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 || n > len(m.lessons) {
		return ui.Fail(fmt.Sprintf("Enter 1 to %d", len(m.lessons)), "Give the number of a lesson. LEARN alone lists them.")
	}
	return take(s, m.env, m.lessons[n-1])
}

func (m *menu) Draw(c *ui.Canvas) {
	const titleCol, summaryCol = 7, 32
	if m.rows = max(c.Height()-5, 1); m.rows >= len(m.lessons) {
		m.top = 0
	}
	shown := m.lessons[m.top:min(m.top+m.rows, len(m.lessons))]
	for row, l := range shown {
		line, number := c.Sub(row+1, 0, 1, c.Width()-1), strconv.Itoa(m.top+row+1)
		line.Stop(0, titleCol)
		line.Right(0, titleCol-2, ui.White, number)
		line.Sub(0, 0, 1, summaryCol-1).Button(0, titleCol, ui.Turquoise, l.Title, number)
		line.Text(0, summaryCol, ui.Green, l.Summary)
		switch done := m.env.Profile.Lessons[l.id]; {
		case l.problem != nil:
			line.Text(0, summaryCol, ui.Red, "Cannot be read; choose it to see why")
		case done >= len(l.Steps):
			line.Set(0, 1, ui.Green|ui.Bold, '✓')
		case done > 0:
			line.Right(0, line.Width(), ui.Yellow, fmt.Sprintf(" %d/%d", done, len(l.Steps)))
		}
	}
	row := len(shown) + 2
	if next := m.next(); next >= 0 {
		c.Text(row, 1, ui.Blue, fmt.Sprintf("Enter starts lesson %d. Lessons never touch your own volumes.", next+1))
	} else {
		c.Text(row, 1, ui.Blue, "You have done them all.")
	}
	col := c.Text(row+1, 1, ui.Blue, "On any panel:")
	for _, command := range []string{"MAP", "INSPECT", "LAB", "EXPLAIN"} {
		col = c.Button(row+1, col+2, ui.White, command, command)
	}
}
