package diskmap

import (
	"context"
	"slices"
	"time"

	"dslist/engine"
	"dslist/internal/chart"
	"dslist/panels/internal/action"
	"dslist/panels/internal/app"
	"dslist/ui"
)

// A film is shown after the compress has ended, so watching holds no lock and slows nothing.
const (
	frameTime     = 40 * time.Millisecond
	framesPerMove = 18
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

// watchOnNewMap compresses a library without asking, and shows that on its map.
func watchOnNewMap(s *ui.Screen, env *app.Env, library engine.DataSet) (outcome app.Outcome, err error) {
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

// WatchChoice is what the confirmation before Z offers, to watch the compress.
func WatchChoice() app.CompressChoice {
	return app.CompressChoice{Label: "Compress, and watch it on the map", Run: watchOnNewMap}
}

func (p *panel) compress(s *ui.Screen, _ string) error {
	// Here every compress is watched, so that choice is left out.
	env := p.env.With(p.env.System)
	env.Features = []app.Feature{{BeforeCompress: slices.DeleteFunc(
		app.Gather(p.env, func(f app.Feature) []app.CompressChoice { return f.BeforeCompress }),
		func(c app.CompressChoice) bool { return c.Label == WatchChoice().Label })}}
	_, proceed, err := action.AskCompress(s, env, p.legend.Map.DataSet)
	if err == nil {
		err = p.refresh(s, "")
	}
	if err == nil && proceed {
		_, err = p.watch(s)
	}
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
	outcome := action.Compressed(gain)
	if gain.Needless != "" {
		outcome.Say(s)
		return outcome, nil
	}
	s.Say(outcome.Short, gain.String()) // a window would hide the map
	if s.Report(p.refresh(s, "")); p.legend.Map != before.Map {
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
