package lab

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"dslist/engine"
	"dslist/internal/chart"
	"dslist/panels/internal/scratch"
	"dslist/volumes"
)

// The libraries of the lab. A lesson that allocates both has the lab work on its own.
const (
	pdsName  = "LAB.PDS"
	pdseName = "LAB.PDSE"
)

// Random actions keep the number of members between these, so that only dead space can fill a library.
const fewestMembers, mostMembers = 20, 45

// side is one library, with what has been done to it.
type side struct {
	name        engine.Name
	legend      chart.Legend
	last, total engine.IO
	outcome     string // of the last action
	failure     error
	compresses  int // that the last action needed
	reader      *engine.Reader
}

// bench is the two libraries. Work changes a copy of it, so that Draw never sees half an action.
type bench struct {
	system  *engine.System
	random  *rand.Rand
	sides   [2]side
	edition int
	touched engine.MemberName
}

// action is one thing to do to a library. It says in a few words how that went.
type action func(ctx context.Context, sd *side) (string, error)

func newBench(ctx context.Context, system *engine.System) (b bench, err error) {
	b = bench{system: system, random: rand.New(rand.NewPCG(rand.Uint64(), 0))}
	for i, name := range [...]string{pdsName, pdseName} {
		if b.sides[i].name, err = system.ParseName(name); err != nil {
			return b, err
		}
	}
	return b, b.survey(ctx)
}

// furnish gives an empty system a volume with both libraries, alike in space, format and members.
func furnish(ctx context.Context, system *engine.System) error {
	err := scratch.AddVolume(ctx, system, engine.VolumeSpec{Serial: "LAB001", Device: volumes.Device3390, Cylinders: 3})
	recfm, _ := engine.ParseRECFM("FB")
	for i, text := range [...]string{pdsName, pdseName} {
		n, _ := system.ParseName(text)
		if err == nil {
			_, _, err = system.Allocate(ctx, engine.Allocation{
				Name: n.DataSet, Kind: [...]engine.Kind{engine.PDS, engine.PDSE}[i], Space: engine.Space{Primary: 16},
				Format: engine.Format{RECFM: recfm, LRECL: 80, BlockSize: 3120},
			})
		}
		if err != nil {
			return err
		}
		random := rand.New(rand.NewPCG(1, 1))
		_, err = system.WriteMembers(ctx, n, func(yield func(engine.NewMember, error) bool) {
			for range 30 {
				text := randomName(random)
				name, err := system.ParseMember(text)
				if !yield(engine.NewMember{Name: name, Records: scratch.Text(text, 1, randomLines(random))}, err) {
					return
				}
			}
		}, engine.WriteOptions{})
	}
	return err
}

func randomName(r *rand.Rand) string {
	subjects := [...]string{"BILL", "CUST", "DEPT", "GL", "INV", "ORD", "PAY", "RPT", "SHIP", "TAX"}
	return fmt.Sprintf("%s%03d", subjects[r.IntN(len(subjects))], r.IntN(1000))
}

func randomLines(r *rand.Rand) int { return 20 + r.IntN(130) }

func (b *bench) survey(ctx context.Context) error {
	for i := range b.sides {
		m, err := b.system.Map(ctx, b.sides[i].name)
		if err != nil {
			return err
		}
		b.sides[i].name, b.sides[i].legend = m.Name, chart.NewLegend(m)
	}
	return nil
}

// begin starts the counts of a new action.
func (b *bench) begin() {
	for i := range b.sides {
		b.sides[i].last, b.sides[i].compresses = engine.IO{}, 0
	}
}

// do gives an action to both libraries, and charges each with the I/O that the engine counted meanwhile.
func (b *bench) do(ctx context.Context, act action) {
	for i := range b.sides {
		sd, before := &b.sides[i], b.system.IO()
		sd.outcome, sd.failure = act(ctx, sd)
		after := b.system.IO()
		for _, count := range [...]*engine.IO{&sd.last, &sd.total} {
			count.DirectoryRead += after.DirectoryRead - before.DirectoryRead
			count.DirectoryWritten += after.DirectoryWritten - before.DirectoryWritten
			count.DataRead += after.DataRead - before.DataRead
			count.DataWritten += after.DataWritten - before.DataWritten
		}
	}
}

// members lists those of the PDSE, which has had every action succeed that the PDS has.
func (b *bench) members(ctx context.Context) (names []engine.MemberName, _ error) {
	for batch, err := range b.system.Members(ctx, b.sides[1].name, "") {
		if err != nil {
			return nil, err
		}
		for _, m := range batch {
			names = append(names, m.Name)
		}
	}
	return names, nil
}

// pick returns a name that is among the members, or one that is not.
func (b *bench) pick(members []engine.MemberName, existing bool) (engine.MemberName, error) {
	if existing && len(members) == 0 {
		return engine.MemberName{}, fmt.Errorf("the libraries have no members: %w", engine.ErrNotFound)
	} else if existing {
		return members[b.random.IntN(len(members))], nil
	}
	for {
		if name, err := b.system.ParseMember(randomName(b.random)); err != nil || !slices.Contains(members, name) {
			return name, err
		}
	}
}

func (b *bench) write(name engine.MemberName, lines int, add bool) action {
	if b.edition++; lines == 0 {
		lines = randomLines(b.random)
	}
	text := scratch.Text(name.String(), b.edition+1, lines)
	return func(ctx context.Context, sd *side) (string, error) {
		// The map tells whether the member is there without I/O, which would spoil the counts.
		verb := "Added"
		if slices.ContainsFunc(sd.legend.Map.Regions, func(r engine.Region) bool { return r.Use == engine.UseMember && r.Owner.Member == name }) {
			verb = "Replaced"
		}
		_, err := b.system.Write(ctx, sd.name.With(name), text, engine.WriteOptions{NoReplace: add})
		return fmt.Sprintf("%s %s, %s", verb, name, chart.Count(lines, "line")), err
	}
}

func (b *bench) delete(name engine.MemberName) action {
	return func(ctx context.Context, sd *side) (string, error) {
		_, err := b.system.Delete(ctx, sd.name.With(name))
		return fmt.Sprintf("Deleted %s", name), err
	}
}

func (b *bench) find(name engine.MemberName) action {
	return func(_ context.Context, sd *side) (string, error) {
		m, err := b.system.Member(sd.name.With(name))
		if sd.legend.Map.Kind == engine.PDSE {
			return fmt.Sprintf("%s has token %s", name, m.TTR), err
		}
		return fmt.Sprintf("%s is at TTR %s", name, m.TTR), err
	}
}

func (b *bench) compress(ctx context.Context, sd *side) (string, error) {
	gain, err := b.system.Compress(ctx, sd.name)
	if gain.Needless != "" {
		return "Nothing to compress", err
	}
	return fmt.Sprintf("Moved %s, freed %s", chart.Count(gain.Moved, "member"), chart.Count(gain.TracksBefore-gain.TracksAfter, "track")), err
}

func (b *bench) hold(name engine.MemberName) action {
	return func(ctx context.Context, sd *side) (_ string, err error) {
		sd.release()
		sd.reader, err = b.system.Read(ctx, sd.name.With(name), engine.ReadOptions{})
		return fmt.Sprintf("A reader has %s open", name), err
	}
}

func (sd *side) release() {
	if sd.reader != nil {
		sd.reader.Close()
		sd.reader = nil
	}
}

// doRandom does one action of a working day. A library that is full is compressed, as someone would have to.
func (b *bench) doRandom(ctx context.Context) error {
	members, err := b.members(ctx)
	if err != nil {
		return err
	}
	roll := b.random.IntN(10)
	add := len(members) < fewestMembers || roll < 2 && len(members) < mostMembers
	if b.touched, err = b.pick(members, !add); err != nil {
		return err
	}
	act := b.write(b.touched, 0, add)
	switch {
	case !add && roll == 9:
		act = b.find(b.touched)
	case !add && roll >= 7:
		act = b.delete(b.touched)
	}
	b.do(ctx, func(ctx context.Context, sd *side) (string, error) {
		_, err := act(ctx, sd)
		if errors.Is(err, engine.ErrNoSpace) {
			sd.compresses++
			if _, err = b.compress(ctx, sd); err == nil {
				_, err = act(ctx, sd)
			}
		}
		if errors.Is(err, engine.ErrNotFound) {
			err = nil // this side refused to add it earlier
		}
		return "", err
	})
	return ctx.Err()
}
