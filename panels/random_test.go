package panels

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/internal/fixture"
	"dslist/internal/uitest"
	"dslist/internal/verifytest"
)

// Whatever is typed, at whatever size, no panel fails and the volume stays sound.
func TestRandomUse(t *testing.T) {
	for seed := range uint64(4) {
		useAtRandom(t, seed, 250)
	}
}

func useAtRandom(t *testing.T, seed uint64, steps int) {
	fs := afero.NewMemMapFs()
	if err := afero.WriteFile(fs, "/v.cckd", fixture.Bytes(t, fixture.IBM001), 0o600); err != nil {
		t.Fatal(err)
	}
	system, err := engine.Open(engine.Options{FS: fs, Paths: []string{"/v.cckd"}, Catalog: "/catalog.toml"})
	if err != nil {
		t.Fatal(err)
	}
	verifytest.AtEnd(t, system)
	env, notes := newEnv(Options{System: system})
	d := uitest.New(t, configure(env, notes))
	random := rand.New(rand.NewPCG(seed, 0))
	pick := func(choices string) string {
		all := strings.Split(choices, "|")
		return all[random.IntN(len(all))]
	}
	var log []string
	for step := 0; step < steps && !d.Ended(); step++ {
		var typed string
		switch n := random.IntN(20); {
		case d.Shows("Primary Option Menu"):
			typed = "<home><ctrl+k>" + pick("dslist|dslist|dslist|3.4;;|1|2|3.2|3.3|3.14|0") + "<enter>"
		case n == 0:
			d.Resize(20+random.IntN(130), 8+random.IntN(40))
			d.Resize(80+52*random.IntN(2), 24)
		case n < 9:
			d.Click(6+random.IntN(9), 1)
			typed = "<ctrl+k>" + pick("m|m|m|e|b|v|s|i|d|r|r new|z|f|c|u|g|co|co new.lib|mo new.one|co /(A*) test.empty|rs|sf pay|al new.ps|x|x3|nx|nxf2|nxl9|=|/|//|//d|//x|d /(P*)|h|recover") +
				pick("<enter>|<enter>|<enter>|<enter><enter>|")
		case n < 14:
			typed = "<home><ctrl+k>" + pick("sort size|sort tracks a|sort prompt|sort message|sort|l p|l 5|f a all|f e x|f pay prev|x all|x s|x l all|reset|refresh|"+
				"filter name ge p|filter size lt 0|filter|s * d|s a* c|s new|s p* g|e ab|member a*|srchfor pay|vt|vs|vv|z|undo|cp 273|volumes|vtoc|bottom|1|2|a|c|m|cancel") + "<enter>"
		default:
			typed = pick("<f3>|<f3>|<f3>|<enter>|<enter>|<f5>|<f7>|<f8>|<f10>|<f11>|<esc>|<f1>|<tab>|test.source|test.empty(x)<enter>|<f4>|<f2>|<f9>")
		}
		log = append(log, typed)
		if d.Keys(typed); !d.Ended() && (d.Shows("Internal error") || d.Shows("defect in the program")) {
			d.Keys("<f1>")
			t.Fatalf("seed %d, after %q:\n%s", seed, log[max(0, len(log)-8):], d.Screen())
		}
	}
}
