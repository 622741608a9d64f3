// Package srchfor searches data sets for a string, and shows what it found.
package srchfor

import (
	"context"
	"fmt"

	"dslist/engine"
	"dslist/internal/editor/search"
	"dslist/internal/prose"
	"dslist/panels/internal/app"
	"dslist/ui"
)

// maxHits bounds the memory of a search for something that is everywhere.
const maxHits = 100_000

// Forms explains the operands, for help texts.
const Forms = "The string may be bare, quoted, C'exact case', X'hex' or P'picture', with WORD, PREFIX, SUFFIX and columns after it."

// Result is what a search found.
type Result struct {
	// Found has each data set, and each member, that holds the string.
	Found map[engine.Name]bool

	query   search.Query
	hits    []hit
	lines   int
	skipped []error
}

type hit struct {
	engine.Hit
	in *engine.DataSet
}

// Run searches the targets. With no operands it asks for the string, and returns nil if the user gives none.
func Run(s *ui.Screen, env *app.Env, targets []app.Target, operands string) (*Result, error) {
	if operands == "" {
		field := ui.Field{Max: 255}
		env.Remember("search.string", &field)
		if !s.Ask(ui.Form{Title: "Search-For", Text: Forms, Entries: []ui.Entry{{Label: "String", Field: &field, Width: 56}}}) {
			return nil, nil
		}
		operands = field.Value()
	}
	query, err := search.Parse(operands, search.Query{})
	if err != nil {
		return nil, err
	}
	r := &Result{Found: map[engine.Name]bool{}, query: query}
	err = s.Work("Searching for "+query.Describe(), func(ctx context.Context, progress func(done, total int64)) error {
		if len(targets) == 1 {
			ctx = engine.WithProgress(ctx, progress)
		}
		for i := range targets {
			progress(int64(i), int64(len(targets)))
			if err := r.search(ctx, env, &targets[i]); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if len(r.skipped) > 0 && len(targets) == 1 && r.lines == 0 {
		return nil, r.skipped[0]
	}
	return r, nil
}

func (r *Result) search(ctx context.Context, env *app.Env, t *app.Target) error {
	matcher, err := r.query.Compile(env.CodePage(t.DataSet))
	if err != nil {
		return err
	}
	for h, err := range env.System.Search(ctx, t.Name(), t.Pattern, matcher.Matches) {
		if ctx.Err() != nil {
			break
		}
		if err != nil {
			r.skipped = append(r.skipped, err)
			continue
		}
		h.Name = t.DataSet.Name.With(h.Name.Member)
		r.Found[h.Name], r.Found[t.DataSet.Name] = true, true
		if r.lines++; r.lines <= maxHits {
			r.hits = append(r.hits, hit{h, &t.DataSet})
		}
	}
	return ctx.Err()
}

// Outcome says how much was found, and what could not be searched.
func (r *Result) Outcome() app.Outcome {
	done := app.Outcome{Mark: "Found", Short: "String found", Long: fmt.Sprintf("%s is on %s.", r.query.Describe(), prose.Count(r.lines, "line"))}
	if r.lines == 0 {
		done = app.Outcome{Mark: "Not found", Short: "No strings found", Long: r.query.Describe() + " is on no line."}
	}
	if r.lines > maxHits {
		done.Notes = append(done.Notes, fmt.Sprintf("Only the first %d lines are listed.", maxHits))
	}
	if len(r.skipped) > 0 {
		done.Notes = append(done.Notes, fmt.Sprintf("%s could not be searched. The first: %v", prose.Count(len(r.skipped), "item"), r.skipped[0]))
	}
	return done
}

// Action searches one target and lists the lines found. It is the line command SF.
func Action(s *ui.Screen, env *app.Env, t app.Target, operands string) (app.Outcome, error) {
	r, err := Run(s, env, []app.Target{t}, operands)
	if r == nil {
		return app.Outcome{}, err
	}
	r.Show(s, env)
	return r.Outcome(), nil
}
