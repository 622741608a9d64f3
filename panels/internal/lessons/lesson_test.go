package lessons

import (
	"os"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"
)

const head = "version = 1\ntitle = 'T'\n"

func TestMistakesInALessonAreNamed(t *testing.T) {
	const sound = "[[step]]\ntext = 'x'\nanswer = 'A members'\n"
	for text, want := range map[string]string{
		"":                            "it is version 0",
		"version = 2\nnovelty = 1":    "it is version 2",
		head:                          "at least one step",
		head + "colour = 1":           "colour",
		head + "[[step":               "line 3",
		head + "[[step]]\ntext = 'x'": "step 1: it needs a check",
		head + sound + "check = ['A members is 3']":                    "is not a subject, a fact, a comparison and a value",
		head + "setup = ['format A']\n" + sound:                        "does not start with an action",
		head + "setup = ['alloc']\n" + sound:                           "needs a name",
		head + "setup = ['alloc A lines=3']\n" + sound:                 `alloc does not take "lines=3"`,
		head + "setup = ['write A lines=-1']\n" + sound:                "lines is a number from 0",
		head + "setup = ['write A(M) count=999 lines=9999']\n" + sound: "writes more than",
	} {
		if _, err := parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", text, err, want)
		}
	}
}

func TestATeachersFileReplacesOneOfTheSameName(t *testing.T) {
	all := load(fstest.MapFS{"02-directory.toml": {Data: []byte(head + "[[step]]\ntext = 'x'\njob = ['finish']")}})
	if len(all) != len(load(fstest.MapFS{})) || all[1].Title != "T" {
		t.Errorf("%d lessons, of which the second is %q", len(all), all[1].Title)
	}
}

func TestTheManualsExampleIsALesson(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/learning.md")
	if err != nil {
		t.Fatal(err)
	}
	if _, err := parse(regexp.MustCompile("(?s)```toml(.*?)```").FindSubmatch(manual)[1]); err != nil {
		t.Error(err)
	}
}

func FuzzParse(f *testing.F) {
	for _, name := range []string{"01-tracks", "07-sharing", "10-extended"} {
		data, err := course.ReadFile("course/" + name + ".toml")
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if l, err := parse(data); err == nil && (len(l.Steps) == 0 || l.Version != formatVersion) {
			t.Errorf("took %+v", l)
		}
	})
}
