package sweeps_test

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/fivenines/fivenines/sweep"
	"github.com/fivenines/fivenines/sweeps"
)

func read(t *testing.T, name string) string {
	t.Helper()
	source, err := sweeps.Files.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(source)
}

func load(t *testing.T, name, source string) *sweep.Campaign {
	t.Helper()
	c, err := sweep.Load(name, []byte(source), sweep.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestEveryFileLoadsAndSaysWhatItIsFor(t *testing.T) {
	names, err := fs.Glob(sweeps.Files, "*.hcl")
	if err != nil || len(names) < 4 {
		t.Fatalf("files %v, error %v", names, err)
	}
	for _, name := range names {
		source := read(t, name)
		load(t, name, source)
		if !strings.HasPrefix(source, "# ") {
			t.Errorf("%s does not start with a comment", name)
		}
	}
}

func TestEveryFileSurvivesAWindowsEditor(t *testing.T) {
	retype := strings.NewReplacer("\n", "\r\n", " ", "\u00a0", `"cc"`, `"CC"`, `"pc_noma"`, `"PC-NOMA"`, `"finite_ir"`, `"Finite IR"`)
	names, _ := fs.Glob(sweeps.Files, "*.hcl")
	for _, name := range names {
		source := read(t, name)
		saved, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(retype.Replace(source))
		if err != nil {
			t.Fatal(err)
		}
		got, _ := json.Marshal(load(t, name, saved).Sweeps)
		if want, err := json.Marshal(load(t, name, source).Sweeps); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s gives other sweeps", name)
		}
	}
}

func TestStarterShowsTheTrueDefaults(t *testing.T) {
	source := read(t, "starter.hcl")
	commentedOut := regexp.MustCompile(`(?m)^ +# (\w+ +[={])`)
	if n := len(commentedOut.FindAllString(source, -1)); n < 10 {
		t.Fatalf("only %d lines are commented out", n)
	}
	want := load(t, "starter.hcl", source).Sweeps[0].Points
	got := load(t, "uncommented.hcl", commentedOut.ReplaceAllString(source, "$1")).Sweeps[0].Points
	if len(got) != len(want) || got[0].ID != want[0].ID {
		t.Errorf("uncommenting changes the points from %v to %v", want, got)
	}
}

func TestCapacityCoversAllNineSchemes(t *testing.T) {
	s := load(t, "capacity.hcl", read(t, "capacity.hcl")).Sweeps[0]
	want := sweep.Requirement{Metric: "availability_outage", Limit: 1e-5}
	if len(s.Points) != 9 || s.Find.Parameter != "load" || !s.Find.Largest || s.Rule.Require[0] != want {
		t.Errorf("%d points, find %+v, rule %+v", len(s.Points), s.Find, s.Rule)
	}
}
