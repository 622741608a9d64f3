package diskmap

import (
	"context"
	"fmt"
	"time"

	"dslist/engine"
	"dslist/internal/chart"
	"dslist/panels/internal/app"
	"dslist/ui"
)

// A film is shown after the compress has ended, so watching holds no lock and slows nothing.
const (
	frameTime     = 40 * time.Millisecond
	framesPerMove = 10
	mostFrames    = 125
)

// film is the frame of a compress that is on display.
type film struct {
	legend chart.Legend
	moving engine.Name
}

func (f *film) caption(page *engine.CodePage) string {
	if f.moving.Member.IsZero() {
		return ""
	}
	return f.moving.Member.Display(page)
}

// Watch compresses a library without asking, and shows that on its map.
func Watch(s *ui.Screen, env *app.Env, library engine.DataSet) (outcome app.Outcome, err error) {
	p, err := load(s, env, library.Name)
	if err != nil {
		return outcome, err
	}
	p.open = func(s *ui.Screen) error {
		if outcome, err = p.watch(s); err != nil {
			s.Close()
		}
		return nil
	}
	s.Show(p)
	return outcome, err
}

func (p *panel) compress(s *ui.Screen, _ string) error {
	if err := p.refresh(s, ""); err != nil {
		return err
	}
	for _, t := range p.legend.Totals {
		if t.Use == engine.UseDead && t.Count > 0 && p.env.Profile.Confirm.Compress && !s.Confirm("Confirm Compress", fmt.Sprintf(
			"%s has %s, which a compress removes for good. Until then, RECOVER beside the library can bring them back.",
			p.env.Spell(p.name), app.Count(t.Count, "dead member"))) {
			return nil
		}
	}
	_, err := p.watch(s)
	return err
}

func (p *panel) watch(s *ui.Screen) (app.Outcome, error) {
	before := p.legend
	var gain engine.Gain
	err := app.Work(s, "Compressing "+p.env.Spell(p.name), func(ctx context.Context) (err error) {
		gain, err = p.env.System.Compress(ctx, p.name)
		return err
	})
	if err != nil {
		return app.Outcome{}, err
	}
	outcome := app.Outcome{Mark: "Compressed", Short: "Compress successful", Long: gain.String()}
	if gain.Needless != "" {
		s.Tell("Nothing to compress", gain.Needless)
		return app.Outcome{Short: "Nothing to compress", Long: gain.Needless}, nil
	}
	if s.Report(p.refresh(s, "")); p.legend.Map != before.Map {
		outcome.Say(s)
		p.play(s, before)
	}
	return outcome, nil
}

// play runs the film until its end, or until a command takes it off.
func (p *panel) play(s *ui.Screen, before chart.Legend) {
	slide := chart.NewSlide(before.Map, p.legend.Map)
	frames, showing := min(slide.Moves()*framesPerMove, mostFrames), &film{legend: before}
	if frames == 0 {
		return
	}
	p.film = showing
	s.Go(func(ctx context.Context, post func(func())) error {
		ctx, stop := context.WithCancel(ctx)
		defer stop()
		tick := time.NewTicker(frameTime)
		defer tick.Stop()
		for n := 0; n <= frames; n++ {
			select {
			case <-ctx.Done():
				return nil
			case <-tick.C:
			}
			m, moving := slide.Frame(float64(n) / float64(frames))
			post(func() {
				if showing.legend.Map, showing.moving = m, moving; p.film != showing {
					stop()
				} else if n == frames {
					p.film = nil
				}
			})
		}
		return nil
	})
}
