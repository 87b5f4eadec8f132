package sweep

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// numbered repeats a pattern with its %d counting from 0.
func numbered(pattern string, n int) string {
	var out strings.Builder
	for i := range n {
		fmt.Fprintf(&out, pattern, i)
	}
	return out.String()
}

// chain defines locals a1 to an, each by a pattern in which @ is the one before.
func chain(first, pattern string, n int, use string) string {
	var out strings.Builder
	for i := n; i > 0; i-- {
		fmt.Fprintf(&out, "a%d = %s\n", i, strings.ReplaceAll(pattern, "@", fmt.Sprint("local.a", i-1)))
	}
	return "locals {\n" + out.String() + "a0 = " + first + "\n}\n" + loads(use)
}

func loads(expression string) string { return inBlock("grid", "load = "+expression) }

// bomb is an input that would cost without bound if it were evaluated.
type bomb struct{ name, source, variable, says string }

func bombs() []bomb {
	r := strings.Repeat
	const work = "20 million steps"
	many := func(body string) string {
		return loads("[for a in range(1e5) : [for b in range(1e5) : " + body + "]]")
	}
	const bigGrid = "grid {\nload = linspace(0, 40, 500)\nrate = linspace(1, 2, 500)\n}"
	return []bomb{
		{"file size", r("#", maxFileSize+1), "", "1 MiB"},
		{"symbols", loads(r("[", 500_000) + r("]", 500_000)), "", "150000 words and symbols"},
		{"brackets", loads(r("[", 100_000)), "", "64 levels"},
		{"mismatched brackets", loads(r("(]", 10_000)), "", "64 levels"},
		{"blocks", r("a {\n", 10_000), "", "64 levels"},
		{"nested templates", loads(r(`"${`, 10_000)), "", "64 levels"},
		{"JSON brackets", `{"seed":` + r("[", 100_000), "", "64 levels"},
		{"JSON template", `{"seed": "${` + r("(", 100_000) + `}"}`, "", "64 levels"},
		{"minus signs", loads(r("-", 100_000) + "1"), "", "1000 operators"},
		{"conditionals", loads(r("a?b:", 10_000) + "1"), "", "1000 operators"},
		{"sums", loads(r("1+", 10_000) + "1"), "", "1000 operators"},
		{"splats", loads("a" + r("[*]", 10_000)), "", "1000 operators"},
		{"template directives", loads(`"` + r("%{if true}", 10_000) + `"`), "", "1000 operators"},
		{"dollar signs", loads(`"` + r("$abc", 10_000) + `"`), "", "1000 operators"},
		{"heredoc", loads("<<X\n" + r("a\n", 10_000) + "X"), "", "1000 operators"},
		{"stray commas", r(",", 149_000), "", "expected a setting"},
		{"stray characters", r("@=", 74_000), "", "means nothing"},
		{"slips", inBlock("grid", numbered("a%d = .5\n", 10_000)), "", "not checked past"},
		{"unknown names", inBlock("grid", numbered("a%d = 1\n", 37_000)), "", "too many problems"},
		{"unknown locals", "locals {\n" + numbered("a%d = local.b\n", 24_000) + "}", "", "too many problems"},
		{"repeated names", r("a=1\n", 37_000), "", "too many problems"},
		{"exponent", loads("1e999999999"), "", "1e100"},
		{"small exponent", loads("1e-999999999"), "", "1e100"},
		{"exponent in a template", loads(`"a${1e10000000}"`), "", "1e100"},
		{"exponent in text", loads(`"1e999999999"`), "", "1e100"},
		{"exponent in JSON", `{"seed": 1e999999999}`, "", "1e100"},
		{"digits", loads(r("9", 500_000)), "", "100 characters"},
		{"power", loads("pow(10, pow(10, 50))"), "", "1e100"},
		{"squaring", chain("3", "@ * @", 60, "local.a60"), "", "1e100"},
		{"steps", loads("steps(0, 1, 1e-50)"), "", "250000 items"},
		{"range", loads("range(1e18)"), "", "250000 items"},
		{"logspace", loads("logspace(0, 1, 1e12)"), "", "250000 items"},
		{"setproduct", loads("setproduct(" + r("range(1000), ", 50) + ")"), "", "250000 items"},
		{"wide setproduct", loads("setproduct(range(2e5), " + r("1, ", 5000) + ")"), "", work},
		{"for", many("b"), "", work},
		{"for with a filter", many("b if false"), "", work},
		{"for of fractions", many("b / 7.3 + 1 / 3"), "", work},
		{"for of long fractions", many("1.234567890123456e-30 / (b + 1) * 9.87654321e20"), "", work},
		{"for of powers", many("pow(1.5, b / 1e5)"), "", work},
		{"for of objects", many("{ k = b }"), "", work},
		{"for of text", many(`"${0.1}${b}` + r("x", 900) + `"`), "", work},
		{"for of choices", inSweep(`exclude = [for a in range(1e5) : [for b in range(1e5) : harq == "CC"]]`), "", work},
		{"for of formats", many(`format("%99.99f` + r("%%", 400) + `", b)`), "", work},
		{"for of distinct", loads("[for a in range(1e5) : distinct(linspace(0, 1, 1000))]"), "", work},
		{"for of sorts", chain("reverse(range(2e5))", "sort(@)", 500, "1"), "", work},
		{"for in a template", loads(`"%{for a in range(1e5)}%{for b in range(1e5)}%{endfor}%{endfor}"`), "", work},
		{"doubling text", chain(`"ab"`, `"${@}${@}"`, 60, "1"), "", "1000 bytes"},
		{"doubling lists", chain("[1]", "concat(@, @)", 60, "1"), "", "250000 items"},
		{"flattening a tree", chain("[]", "[@, @]", 60, "flatten(local.a60)"), "", work},
		{"comparing trees", chain("[]", "[@, @]", 60, "local.a60 == local.a60"), "", work},
		{"comparing object trees", chain("{}", "{ a = @, b = @ }", 60, "local.a60 == local.a60"), "", work},
		{"printing a tree", chain("[]", "[@, @]", 30, "distinct([local.a30])"), "", "128 KiB"},
		{"a chain of locals", chain("1", "@", 10_000, "1"), "", "5000 levels"},
		{"format width", loads(`format("%999999999d", 1)`), "", "limit of 99"},
		{"join", loads(`join("` + r("x", 900) + `", range(2e5))`), "", "1000 bytes"},
		{"grid", inSweep("grid {\nload = range(1e5)\nrate = range(1e5)\nusers = range(1e5)\nblocks = range(1e5)\n}", "exclude = true"), "", "limit of 250000"},
		{"costly exclude", inSweep(bigGrid, "exclude = sum(range(1000)) < 0"), "", work},
		{"costly distances", inSweep(bigGrid, "scenario { distances = linspace(20, 120, 1e4) }"), "", work},
		{"a grid of faults", inSweep(bigGrid, "scenario { blocks = 0 }"), "", "blocks must be"},
		{"a grid of failing lines", inSweep(bigGrid, "scenario { blocks = f(load)"+r("+1", 900)+" }"), "", "unknown function"},
		{"many sweeps", numbered("sweep \"%d\" {}\n", 10_000), "", "1000 sweeps"},
		{"many large sweeps", numbered("sweep \"%d\" {\ngrid {\nusers = range(8, 400)\nblocks = range(1, 400)\n}\n}\n", 1000), "", "limit of 250000"},
		{"many plots", inSweep(numbered("plot \"%d\" {\nx = \"load\"\ny = \"power_mw\"\n}\n", 101)), "", "100 plots"},
		{"default", "variable \"v\" { default = range(2e5) }\n" + inSweep(), "", "128 KiB"},
		{"--var brackets", "", r("[", 10_000), "64 levels"},
		{"--var length", "", r("1", 1<<20), "128 KiB"},
		{"--var exponent", "", "1e999999999", "1e100"},
		{"--var for", "", "[for a in range(1e5) : range(1e5)]", work},
	}
}

func (b bomb) load() error {
	var o Options
	if b.variable != "" {
		b.source, o = "variable \"v\" { default = 1 }\n"+inSweep(), withVariables("v="+b.variable)
	}
	_, err := Load("test.hcl", []byte(b.source), o)
	return err
}

// All that a refusal allocates, garbage included, bounds what it holds at once.
func TestRefusalsPastALimitAreCheap(t *testing.T) {
	const allowed = 500e6
	for _, b := range bombs() {
		t.Run(b.name, func(t *testing.T) {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			err := b.load()
			runtime.ReadMemStats(&after)
			if err == nil || !strings.Contains(err.Error(), b.says) || len(err.Error()) > 200_000 {
				t.Errorf("want a short error that says %q, got %.600v", b.says, err)
			}
			if allocated := after.TotalAlloc - before.TotalAlloc; allocated > allowed {
				t.Errorf("allocated %d MB", allocated/1e6)
			}
		})
	}
}

func BenchmarkRefusal(b *testing.B) {
	for _, bomb := range bombs() {
		b.Run(bomb.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if bomb.load() == nil {
					b.Fatal("not refused")
				}
			}
		})
	}
}

var largeCampaign = inSweep(
	"scenario { blocks = ceil(users / 4) }",
	"grid {", "users = steps(41, 140)", "activation = steps(0.01, 1, 0.01)", "rate = steps(0.2, 2, 0.2)", "}",
	`exclude = access == "oma" && load > 4.5 * blocks`)

func TestHundredThousandPoints(t *testing.T) {
	checkEqual(t, "points", len(mustLoad(t, largeCampaign).Sweeps[0].Points), 100_000)
}

func BenchmarkHundredThousandPoints(b *testing.B) {
	for b.Loop() {
		mustLoad(b, largeCampaign)
	}
}

func TestReadStopsAtTheSizeLimit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "large.hcl")
	for size, wantError := range map[int]bool{maxFileSize: false, maxFileSize + 1: true} {
		if err := os.WriteFile(path, make([]byte, size), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := Read(path); (err != nil) != wantError {
			t.Errorf("%d bytes: %v", size, err)
		}
	}
}
