package lessons

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"dslist/engine"
	"dslist/panels/internal/app"
	"dslist/panels/internal/lab"
	"dslist/panels/internal/scratch"
	"dslist/ui"
)

// run is one attempt at a lesson.
type run struct {
	lesson
	world
	env *app.Env // of the real volumes; it keeps the progress

	done         int // steps
	recap, text  string
	stuck        bool
	answered     bool
	job          string
	since        engine.IO
	begun, again bool
}

// take runs a lesson until the learner leaves it.
func take(s *ui.Screen, env *app.Env, l lesson) error {
	if l.problem != nil {
		return ui.Fail("Lesson cannot be read", l.problem.Error())
	}
	for {
		system, err := scratch.Open()
		if err != nil {
			return err
		}
		r := &run{lesson: l, world: world{system: system}, env: env}
		if err = r.work(s, "Making the lesson's volumes", l.Setup); err == nil {
			err = r.begin(s)
		}
		if err == nil {
			env.Nest(s, system, cmp.Or(l.Start, "DSLIST"), ui.Guide{
				Banner: r.banner, Recap: func() string { return r.recap }, Commands: r.commands(), After: r.after,
			})
		}
		_ = r.finish() // what the other users write no longer matters
		if err = errors.Join(r.mistake(err), system.Close()); err != nil || !r.again || s.Leaving() {
			return err
		}
	}
}

// mistake words an error that is the lesson's, not the learner's.
func (r *run) mistake(err error) error {
	if err == nil || errors.Is(err, context.Canceled) {
		return err
	}
	return ui.Fail("Mistake in the lesson", fmt.Sprintf("Lesson %s.toml: %v", r.id, err))
}

func (r *run) work(s *ui.Screen, label string, actions []string) error {
	if len(actions) == 0 {
		return nil
	}
	return app.Work(s, label, func(ctx context.Context) error { return r.do(ctx, actions) })
}

func (r *run) finished() bool { return r.done == len(r.Steps) }

func (r *run) observe(s *ui.Screen) observer {
	title, m := s.Showing()
	return observer{context.Background(), r.system, title, m.Short + " " + m.Long, r.job, r.since}
}

// begin starts the next step.
func (r *run) begin(s *ui.Screen) error {
	step := r.Steps[r.done]
	err := r.work(s, "Preparing the step", step.Before)
	r.answered, r.job, r.since = false, "", r.system.IO()
	r.text = r.observe(s).expand(step.Text)
	return err
}

func (r *run) banner() []string {
	switch {
	case r.finished():
		return []string{"Lesson complete. Look around if you like; LEAVE sums it up and ends it."}
	case r.stuck:
		return []string{"What this step needs is gone, so it can no longer be done. RESTART begins again on fresh volumes."}
	}
	return []string{fmt.Sprintf("Step %d of %d: %s", r.done+1, len(r.Steps), r.text)}
}

// after looks at the volumes and the screen after each command, and goes on by one step at most.
func (r *run) after(s *ui.Screen) error {
	if !r.begun {
		r.begun, r.recap = true, "These volumes are scratch. HINT helps, RESTART begins again, LEAVE ends. "+
			"Tab goes beside a name, and Home back to the command line."
		if r.Intro != "" {
			s.Tell(r.Title, flow(r.observe(s).expand(r.Intro)))
		}
		return nil
	}
	if r.again = false; r.finished() {
		return nil
	}
	step, o := r.Steps[r.done], r.observe(s)
	r.since = r.system.IO()
	passed, err := o.holds(step.Check)
	if passed = passed && (step.Answer == "" || r.answered) && (len(step.Job) == 0 || r.job != ""); !passed {
		if r.stuck = false; err == nil && len(step.Stuck) > 0 {
			r.stuck, err = o.holds(step.Stuck)
		}
		return r.mistake(err)
	}
	r.done, r.stuck, r.recap = r.done+1, false, "✓ "+cmp.Or(o.expand(step.Then), "Done.")
	s.Focus(nil) // or the next step's command would be typed beside a name, or into the data
	if !r.finished() {
		err = r.mistake(r.begin(s))
	}
	r.env.Profile.Lessons[r.id] = max(r.env.Profile.Lessons[r.id], r.done)
	return errors.Join(err, r.env.Profile.Save())
}

// flow joins the lines of each paragraph, which a file has broken to its own width.
func flow(text string) string {
	paragraphs := strings.Split(strings.TrimSpace(text), "\n\n")
	for i, p := range paragraphs {
		paragraphs[i] = strings.Join(strings.Fields(p), " ")
	}
	return strings.Join(paragraphs, "\n\n")
}

func (r *run) commands() []ui.Command {
	refuse := func(short, long string) func(*ui.Screen, string) error {
		return func(*ui.Screen, string) error { return ui.Fail(short, long) }
	}
	return []ui.Command{
		{Name: "HINT", Help: "Says more of what the step wants.", Run: r.hint},
		{Name: "ANSWER", Short: []string{"ANS"}, Example: "ANSWER 21", Help: "Answers the step's question.", Run: r.answer},
		{Name: "RUN", Help: "Runs the job that the step speaks of.", Run: r.runJob},
		{Name: "RESTART", Help: "Begins the lesson again, on fresh volumes.",
			Run: func(s *ui.Screen, _ string) error { r.again = true; s.Enter("=X"); return nil }},
		{Name: "LEAVE", Help: "Ends the lesson, and drops its volumes.", Run: r.leave},
		{Name: "LAB", Run: func(s *ui.Screen, _ string) error {
			if env := r.env.With(r.system); lab.Fits(r.system) {
				return lab.ShowOn(s, env)
			}
			return lab.Show(s, r.env)
		}},
		{Name: "LEARN", Run: refuse("A lesson is running", "LEAVE ends this lesson first.")},
		{Name: "SPLIT", Short: []string{"START"}, Run: refuse("Not in a lesson", "A second screen would be on your real volumes. LEAVE ends the lesson first.")},
	}
}

func (r *run) step() step {
	if r.finished() {
		return step{}
	}
	return r.Steps[r.done]
}

func (r *run) hint(s *ui.Screen, _ string) error {
	const basics = "Commands go on the command line, which Home reaches. Line commands go beside a name, which Tab reaches. " +
		"F3 goes back, DSLIST lists the data sets from any panel, and EXPLAIN explains a term."
	s.Tell("Hint", strings.TrimSpace(r.observe(s).expand(r.step().Hint)+"\n"+basics))
	return nil
}

func (r *run) answer(s *ui.Screen, given string) error {
	question := strings.Fields(r.step().Answer)
	if len(question) == 0 {
		return ui.Fail("No question asked", "This step is done by doing what it says.")
	}
	want, err := r.observe(s).value(question[0], question[1])
	if errors.Is(err, errNoFact) {
		return r.mistake(err)
	} else if err != nil {
		return err
	}
	if given == "" || !compare(strings.TrimLeft(given, "0"), "=", strings.TrimLeft(want, "0")) {
		// As an error, it would stay on the command line, in the way of the next try.
		s.Say("Not quite; try HINT", "That is not what the volume says. HINT tells where to look.")
		return nil
	}
	r.answered = true
	s.Say("Right", "")
	return nil
}

func (r *run) runJob(s *ui.Screen, _ string) error {
	if len(r.step().Job) == 0 {
		return ui.Fail("No job to run", "This step has no job.")
	}
	if err := r.work(s, "Running the job", r.step().Job); err != nil {
		r.job = err.Error()
		s.Tell(strings.TrimSpace("Job failed "+engine.Abend(err)), r.job)
	} else {
		r.job = "ok"
		s.Say("Job ended normally", "")
	}
	return nil
}

func (r *run) leave(s *ui.Screen, _ string) error {
	if r.finished() && r.Closing != "" {
		s.Ask(ui.Form{Title: r.Title, Text: flow(r.observe(s).expand(r.Closing)) + "\n\nPress Enter."})
	}
	s.Enter("=X")
	return nil
}
