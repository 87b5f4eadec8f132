package sweep

import (
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/point/parameter"
)

func corpus(t testing.TB) []string {
	return []string{
		fixture(t, "full.hcl"),
		fixture(t, "full.hcl.json"),
		"variable \"v\" { default = [1, 2] }\nlocals { o = { for i, x in var.v : \"k${i}\" => x... if x > 0 } }\n" +
			loads(`flatten([values(local.o), [{ a = 1 }][*].a, sum(setproduct([1], [2])[0]), format("%d", 3), logspace(0, 1, 2)])`),
		inSweep(search(`smallest = "users"`, "[2, 9]", "scenario { activation = 1 / 3 }")...),
		inBlock("scenario", "distances = linspace(20, 40, 9)", "harq = <<-X", "%{ if true }cc%{ endif ~}", "X"),
		inBlock("grid", "rate = .5", "harq = “cc”", "load = 2:2:20", "target_bler = 10^-5 % note"),
		withPolicy("settings { k = 2 }\nsend = queued > 1 || random < 0.5\npower_dbm = [-90, -80, k][round] + log10(distance) * max(k, attempts)\npair_cost = -abs(a.snr_db - b.snr_db)",
			"grid { k = [1, 2] }", `compare { against = { policy = "paper" } }`, `measure = ["delay_tail"]`),
		"\xff\xfes\x00=\x001\x00",
	}
}

// checkLoad holds for any input: a printable error, or valid points that load
// again the same. It reports whether the file loaded.
func checkLoad(t *testing.T, source string) bool {
	defer func() {
		if cause := recover(); cause != nil {
			t.Errorf("panic for:\n%s", source)
			panic(cause)
		}
	}()
	c, err := Load("fuzz.hcl", []byte(source), Options{})
	if err != nil {
		if text := strings.ReplaceAll(err.Error(), "\n", " "); text != plaintext.Terminal(text) {
			t.Fatalf("%q gives the unsafe error %q", source, err)
		}
		return false
	}
	for _, s := range c.Sweeps {
		if len(s.Points) == 0 {
			t.Fatalf("%q gives a sweep without points", source)
		}
		for _, p := range s.Points {
			parsed, err := parameter.Parse(parameter.Canonical(p.Scenario))
			parsed.Policy.Name, parsed.Policy.Settings = p.Scenario.Policy.Name, p.Scenario.Policy.Settings // mere labels
			if err != nil || !reflect.DeepEqual(p, Point{parameter.ID(parsed), parsed}) {
				t.Fatalf("%q gives the point %+v: %v", source, p, err)
			}
		}
	}
	if again, err := Load("fuzz.hcl", []byte(source), Options{Variables: c.Variables}); !reflect.DeepEqual(again, c) {
		t.Fatalf("%q does not reload with %q: %v", source, c.Variables, err)
	}
	return true
}

func FuzzLoad(f *testing.F) {
	for _, source := range corpus(f) {
		f.Add(source)
	}
	f.Fuzz(func(t *testing.T, source string) { checkLoad(t, source) })
}

func TestSeededMutations(t *testing.T) {
	const rounds = 4000
	token := regexp.MustCompile(`"\w*"|[\w.]+|\s+|(?s:.)`)
	spare := strings.Fields(`0 -1 1e100 1e-100 0.5 null true [] {} "" [[]] / % ... ? : ${ %{ /* " ` + "\x00 \xff \x1b")
	var files [][]string
	for _, source := range corpus(t) {
		files = append(files, token.FindAllString(source, -1))
	}
	everything := slices.Concat(files...)
	random := rand.New(rand.NewPCG(1, 2))
	loaded := 0
	for range rounds {
		tokens := slices.Clone(files[random.IntN(len(files))])
		for range 1 + random.IntN(2) {
			i := random.IntN(len(tokens))
			switch random.IntN(4) {
			case 0:
				tokens[i] = ""
			case 1:
				tokens[i] = spare[random.IntN(len(spare))]
			case 2:
				tokens[i] = everything[random.IntN(len(everything))]
			case 3:
				tokens[i] += tokens[random.IntN(len(tokens))]
			}
		}
		if checkLoad(t, strings.Join(tokens, "")) {
			loaded++
		}
	}
	if loaded < rounds/20 || loaded > rounds*19/20 {
		t.Errorf("%d of %d mutants loaded, so one outcome is barely tested", loaded, rounds)
	}
}
