package edit

import (
	"context"
	"path/filepath"
	"sync/atomic"
	"time"

	"dslist/engine"
	"dslist/internal/editor"
	"dslist/panels/internal/app"
	"dslist/panels/internal/edit/recovery"
	"dslist/ui"
)

// After a write of the recovery file, the next waits so many times as long as that took.
const restFactor, longestRest = 5, 5 * time.Second

// keeper has an edit's recovery file follow its data.
type keeper struct {
	store   recovery.Store
	header  recovery.Header
	base    atomic.Uint32
	kept    state
	running bool
	failed  bool // the user has been told
}

// state is what a recovery file holds. The zero value is no file.
type state struct {
	unsaved  bool
	revision int
}

func storeOf(env *app.Env) recovery.Store {
	return recovery.Store{FS: env.FS, Dir: filepath.Join(env.Home, "recovery")}
}

// imageOf returns the absolute path of a volume, or "".
func imageOf(env *app.Env, id string) string {
	for _, v := range env.System.Volumes() {
		if v.ID != id {
			continue
		}
		path, err := filepath.Abs(v.Path)
		if err != nil {
			return v.Path
		}
		return path
	}
	return ""
}

func newKeeper(env *app.Env, t app.Target, h *engine.Hold) *keeper {
	k := &keeper{store: storeOf(env), header: recovery.Header{
		Key:   recovery.Key{Image: imageOf(env, h.Name.Volume), DataSet: h.Name.DataSet[:], Member: h.Name.Member[:]},
		Title: env.Spell(t.Name()), RECFM: h.Format.RECFM.String(), Width: h.Format.MaxRecord(),
	}}
	k.rebase(h.Records)
	return k
}

// rebase notes what is stored.
func (k *keeper) rebase(records [][]byte) { k.base.Store(uint32(recovery.SumOf(records))) }

// write makes the file hold data, or with nil removes it.
func (k *keeper) write(data *editor.Snapshot) error {
	if data == nil {
		return k.store.Remove(k.header.Key)
	}
	h := k.header
	h.Base, h.Time = recovery.Sum(k.base.Load()), time.Now()
	return k.store.Write(h, data.Records())
}

func (p *panel) wanted() state {
	if !p.ed.Changed() || !p.ed.Modes().Recovery {
		return state{}
	}
	return state{true, p.ed.Revision()}
}

// checkpoint returns what the file is to hold from now on.
func (p *panel) checkpoint() *editor.Snapshot {
	if p.keeper.kept = p.wanted(); !p.keeper.kept.unsaved {
		return nil
	}
	return new(p.ed.Snapshot())
}

// keep brings the recovery file up to date in the background, resting between
// writes so that a large edit does not spend its time on them.
func (p *panel) keep(s *ui.Screen) {
	k := p.keeper
	if k == nil || k.running || k.kept == p.wanted() {
		return
	}
	k.running = true
	first := p.checkpoint()
	s.Go(func(ctx context.Context, post func(func())) error {
		for data, more := first, true; more; {
			start := time.Now()
			err := k.write(data)
			select {
			case <-ctx.Done():
			case <-time.After(min(restFactor*time.Since(start), longestRest)):
			}
			next := make(chan *editor.Snapshot, 1)
			post(func() { p.afterWrite(s, err, next) })
			select {
			case <-ctx.Done():
				more = false
			case data, more = <-next:
			}
		}
		return nil
	})
}

// afterWrite passes on the next thing to write, if the data has changed meanwhile.
func (p *panel) afterWrite(s *ui.Screen, err error, next chan<- *editor.Snapshot) {
	defer close(next)
	k := p.keeper
	if err != nil && !k.failed {
		k.failed = true
		s.Tell("Edit recovery is off", "If the program is stopped, changes since the last SAVE will be lost: "+err.Error())
	}
	// The handler that makes the editor busy calls keep when it is done.
	if k.running = !p.busy && k.kept != p.wanted(); k.running {
		next <- p.checkpoint()
	}
}

func (p *panel) abandon() {
	if p.keeper != nil {
		_ = p.keeper.write(p.checkpoint()) // there is no terminal left to tell
		p.hold.Release()
	}
}
