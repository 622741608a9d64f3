package action

import (
	"context"
	"fmt"

	"dslist/engine"
	"dslist/internal/prose"
	"dslist/panels/internal/app"
	"dslist/ui"
)

// Compress compresses a library. It asks first if dead members would go for good.
func Compress(s *ui.Screen, env *app.Env, t app.Target) (app.Outcome, error) {
	d, name := t.DataSet, env.Spell(t.DataSet.Name)
	if !d.Library && d.Problem == nil {
		return app.Outcome{}, ui.Fail("Not partitioned", name+" is not a library, so there is nothing to compress. F frees its unused space.")
	}
	if done, proceed, err := AskCompress(s, env, d); !proceed {
		return done, err
	}
	var gain engine.Gain
	err := app.Work(s, "Compressing "+name, func(ctx context.Context) (err error) {
		gain, err = env.System.Compress(ctx, d.Name)
		return err
	})
	if err != nil {
		return app.Outcome{}, err
	}
	return Compressed(gain), nil
}

// Compressed is the outcome of a compress. What it gained is shown at once.
func Compressed(gain engine.Gain) app.Outcome {
	if gain.Needless != "" {
		return app.Outcome{Mark: "Not needed", Short: "Compress not needed", Notes: engine.Notes{gain.String()}}
	}
	return app.Outcome{Mark: "Compressed", Short: "Compress successful", Notes: engine.Notes{gain.String()}}
}

// AskCompress reports whether to go on. If not, a feature may have done the compress itself.
func AskCompress(s *ui.Screen, env *app.Env, d engine.DataSet) (done app.Outcome, proceed bool, err error) {
	if d.Kind != engine.PDS || !env.Profile.Confirm.Compress {
		return done, true, nil
	}
	others := app.Gather(env, func(f app.Feature) []app.CompressChoice { return f.BeforeCompress })
	choices := []string{"Compress"}
	for _, c := range others {
		choices = append(choices, c.Label)
	}
	for err = writable(s, env, d); err == nil && done.Mark == "" && done.Short == "" && !s.Leaving(); {
		var dead int
		err = app.Work(s, "Looking for dead members", func(ctx context.Context) (err error) {
			dead, err = env.System.DeadMembers(ctx, d.Name)
			return err
		})
		if err != nil || dead == 0 {
			return done, err == nil, err
		}
		i, ok := s.Offer("Confirm Compress", fmt.Sprintf(
			"%s holds %s, deleted or replaced but still on the disk. A compress removes them for good.\n\nPress Enter to compress, or F3 to cancel.",
			env.Spell(d.Name), prose.Count(dead, "dead member")), choices...)
		if !ok || i == 0 {
			return done, ok, nil
		}
		done, err = others[i-1].Run(s, env, d)
	}
	return done, false, err
}

// Free releases a data set's unused space.
func Free(s *ui.Screen, env *app.Env, t app.Target) (app.Outcome, error) {
	var freed int
	done, err := app.Change(s, "Freeing unused space", app.Outcome{Mark: "Free Completed"},
		func(ctx context.Context) (notes engine.Notes, err error) {
			freed, notes, err = env.System.Release(ctx, t.DataSet.Name)
			return notes, err
		})
	if err == nil {
		done.Short = prose.Count(freed, "track") + " freed"
		done.Long = fmt.Sprintf("%s gave %s back to its volume.", env.Spell(t.DataSet.Name), prose.Count(freed, "unused track"))
	}
	return done, err
}
