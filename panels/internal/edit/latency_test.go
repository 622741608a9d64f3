package edit

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/panels/internal/app"
	"dslist/ui"
)

// BenchmarkKeyToFrame reports the time from a key to its rendered frame in the middle of a
// million lines, with highlighting on and edit recovery being written. The target is 16 ms at p99.
func BenchmarkKeyToFrame(b *testing.B) {
	for name, layout := range map[string]string{"plain": "%-80.80s%.0s", "numbered": "%-72s%s"} {
		b.Run(name, func(b *testing.B) {
			w := world(b)
			records := make([][]byte, 1_000_000)
			for i := range records {
				text := fmt.Sprintf("//STEP%d EXEC PGM=IEFBR14,PARM='TEXT'", i)
				records[i] = w.Encode(fmt.Sprintf(layout, text, fmt.Sprintf("%08d", (i+1)*50)))[0]
			}
			d := w.Session(func(s *ui.Screen) error {
				t, err := w.Resolve(s, "TEST.SEQ", "")
				if err != nil {
					return err
				}
				p := newPanel(w.Env, t, app.Data{Format: t.DataSet.Format, Records: records})
				p.hold = &engine.Hold{Name: t.Name(), Format: t.DataSet.Format}
				p.keeper = newKeeper(w.Env, t, p.hold)
				p.keeper.store.FS, p.keeper.store.Dir = afero.NewOsFs(), b.TempDir()
				return p.show(s)
			})
			d.Resize(132, 43)
			d.Command("f step500000")
			keys := []string{"<home>", "<tab>", "<tab>", "i", "<enter>", "N", "E", "W", "<backspace>", "<enter>", "<enter>", "<down>",
				"X", "<delete>", "<enter>", "<home>", "<tab>", "<tab>", "d", "<enter>", "<home>", "<f8>", "<f8>", "<f7>"}
			var times []time.Duration
			for i := 0; b.Loop(); i++ {
				start := time.Now()
				d.TypeAhead(keys[i%len(keys)])
				d.View()
				times = append(times, time.Since(start))
				d.Pause(5 * time.Millisecond)
			}
			d.WantNot("Internal error")
			slices.Sort(times)
			for unit, share := range map[string]float64{"p50-ms": 0.5, "p99-ms": 0.99} {
				b.ReportMetric(times[int(share*float64(len(times)))].Seconds()*1000, unit)
			}
			d.Hangup()
		})
	}
}
