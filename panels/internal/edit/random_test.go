package edit

import (
	"math/rand/v2"
	"strings"
	"testing"

	"dslist/panels/internal/app"
)

// Whatever is typed, and wherever, no panel fails and UNDO leads back to the stored bytes.
func TestRandomKeys(t *testing.T) {
	keys := strings.Fields(`<up> <down> <down> <down> <left> <right> <tab> <tab> <tab> <shift+tab> <enter> <enter> <insert> <delete>
		<backspace> <ctrl+k> <end> <ctrl+z> <ctrl+y> <f5> <f6> <f7> <f8> <f10> <f11> i i3 d r c m a b o cc xx x f hx ts tf te uc ) < 4 bnds mask tabs .a`)
	commands := []string{"reset", "reset", "hex", "hex data", "cols", "hide x", "flip", "f e", "c e xyz", "x a all", "prof", "bottom", "num on", "unnum"}
	for seed, name := range []string{"TEST.SOURCE(NUMBERED)", "TEST.SOURCE(WIDE80)", "TEST.VB(RAMP)", "TEST.LOAD(OVLY)", "TEST.SPANNED"} {
		t.Run(name, func(t *testing.T) {
			random, w := rand.New(rand.NewPCG(uint64(seed), 1)), world(t)
			d := w.Open(app.View, name)
			for step := range 300 {
				switch n := random.IntN(40); n {
				case 0:
					d.Resize(40+random.IntN(60), 10+random.IntN(20))
				case 1, 2:
					d.Command(commands[random.IntN(len(commands))])
				case 3:
					d.Paste([]string{"C1", "one\ntwo", "\n", ""}[random.IntN(4)])
				case 4, 5, 6, 7:
					d.Click(4+random.IntN(5), random.IntN(40))
				default:
					if row, _ := d.Cursor(); row < 4 || row >= len(d.Lines())-1 {
						d.Click(5, 1)
					}
					d.Keys(keys[random.IntN(len(keys))])
				}
				if d.Shows("Internal error") || d.Shows("defect") {
					d.Resize(132, 43)
					d.Keys("<f1>")
					t.Fatalf("step %d:\n%s", step, d.Screen())
				}
			}
			d.Resize(80, 24)
			for d.Command("reset;reset"); !d.Shows("No more to UNDO"); {
				d.Command("reset;undo")
			}
			d.Command("compare *")
			d.Want("Data is the same")
		})
	}
}
