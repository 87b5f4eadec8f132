package expr

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	ctyjson "github.com/zclconf/go-cty/cty/json"
)

func parse(t *testing.T, source string) hclsyntax.Expression {
	t.Helper()
	x, diagnostics := hclsyntax.ParseExpression([]byte(source), "", hcl.InitialPos)
	if diagnostics.HasErrors() {
		t.Fatalf("%s: %v", source, diagnostics)
	}
	return x
}

// evaluate returns an expression's value written out, or else its error.
func evaluate(t *testing.T, source string) string {
	t.Helper()
	var e Evaluator
	v, err := e.Evaluate(parse(t, source), func(_, name string) (Value, error) { return nil, fmt.Errorf("no %s", name) })
	if err != nil {
		return "error: " + err.Error()
	}
	text, err := e.Source(v)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

var values = map[string]string{
	"0.1 * 3":                 "0.3",
	"0.1 + 0.2 == 0.3":        "true",
	"1 / 3 * 3":               "1",
	"[0.7 % 0.2, -7 % 2]":     "[0.1, -1]",
	"4294967297 * 4294967297": "18446744082299486209",
	"false && 1 / 0 > 0":      "false",
	"steps(1, 4, 0.2)":        "[1, 1.2, 1.4, 1.6, 1.8, 2, 2.2, 2.4, 2.6, 2.8, 3, 3.2, 3.4, 3.6, 3.8, 4]",
	"[steps(3, 0, -2), steps(2, 3), steps(5, 5, 2)]": "[[3, 1], [2, 3], [5]]",
	"[range(3), range(3, 1), range(1, 1.3, 0.1)]":    "[[0, 1, 2], [3, 2], [1, 1.1, 1.2]]",
	"length(range(5000))":                            "5000",
	"[linspace(0.1, 0.7, 4), linspace(2, 9, 1)]":     "[[0.1, 0.3, 0.5, 0.7], [2]]",
	"logspace(-5, -3, 3)":                            "[1e-05, 0.0001, 0.001]",
	"logspace(0, 1, 3)":                              "[1, 3.16227766017, 10]",
	"[pow(1.1, 2), pow(-2, -3), pow(8, 1 / 3), pow(10, -90), pow(-1, 1001), pow(0, 0)]": "[1.21, -0.125, 2, 1e-90, -1, 1]",
	"[log(1000, 10), log10(1e-7), log2(1024), log(exp(2)), log(1), sqrt(1.44)]":         "[3, -7, 10, 2, 0, 1.2]",
	"[abs(-2), signum(-3), ceil(1.2), floor(-1.2), round(2.5), ceil(0.07 * 100)]":       "[2, -1, 2, -2, 3, 7]",
	"[min(3, 1), max([1, 4]), max([1, 5]...), sum([0.1, 0.2])]":                         "[1, 4, 5, 0.3]",
	"[concat([1], 2, [[3]]), flatten([1, [2, [3]]]), distinct([1, 1.0, 2])]":            "[[1, 2, [3]], [1, 2, 3], [1, 2]]",
	"[reverse([1, 2]), sort([10, 9]), slice([1, 2, 3], 1, 2), element([1, 2], 3)]":      "[[2, 1], [9, 10], [2], 2]",
	"[contains([1, 2], 2), contains([1], 2)]":                                           "[true, false]",
	"[setproduct([1, 2], [3, 4]), setproduct([1], [])]":                                 "[[[1, 3], [1, 4], [2, 3], [2, 4]], []]",
	"[keys({ b = 1, a = 2 }), values({ b = 1, a = 2 }), merge({ a = 1 }, { a = 2 })]":   `[["a", "b"], [2, 1], {"a" = 2}]`,
	`[lookup({ a = 1 }, "a"), lookup({ a = 1 }, "b", 2)]`:                               "[1, 2]",
	`format("%s %03d %.2f%% %g", "a", 7, 0.5, 1e-5)`:                                    `"a 007 0.50% 1e-05"`,
	`[join("-", [1, "a"]), split(",", "a,b"), lower("A"), upper("a")]`:                  `["1-a", ["a", "b"], "a", "A"]`,
	`[tostring(1.50), tonumber("2e1")]`:                                                 `["1.5", 20]`,
	"[round(jakes(3, 4, 1 / 3) * 1e5), jakes(0, 4, 1), round(jakes(100, 4, 1) * 1e4)]":  "[99986, 1, 401]",
	`column("hall.csv", "db")`:                                                          "error: column(file, name): there is no folder to read a table from here",
}

func TestValues(t *testing.T) {
	var all strings.Builder
	for source, want := range values {
		if got := evaluate(t, source); got != want {
			t.Errorf("%s = %s, want %s", source, got, want)
		}
		all.WriteString(source)
	}
	for name := range functions {
		if !strings.Contains(all.String(), name+"(") {
			t.Errorf("%s has no test", name)
		}
	}
}

func TestErrors(t *testing.T) {
	for source, want := range map[string]string{
		"5 % 0": "division by zero", "pow(0, -1)": "division by zero", "sqrt(-1)": "negative", "log(0)": "above 0",
		"exp(1000)": "1e100", "exp(-1000)": "1e100", "steps(1, 2, 0)": "must not be 0", "steps(5, 1)": "never gets",
		"linspace(1, 2, 0.1)": "use steps", "[1][1]": "the first is 0", "{ a = 1 }.b": `no key "b"`, "max([])": "empty",
		"slice([1], 0, 2)": "from 0 to 1", "{ a = 1, a = 2 }": "set twice", "{ for x in [1, 1] : x => x }": "set twice",
		`1 == "1"`: "cannot compare", `format("%d", 0.5)`: "whole", `format("%d")`: "no value", "stps(1, 2)": `"steps"`,
		"pow(2)": "too few", "1 ? 2 : 3": "true or false",
	} {
		if got := evaluate(t, source); !strings.HasPrefix(got, "error") || !strings.Contains(got, want) {
			t.Errorf("%s gives %s, want an error with %q", source, got, want)
		}
	}
}

func TestAgreesWithHCLWhereNothingIsRounded(t *testing.T) {
	for _, source := range []string{
		"2 + 3 * -4 - 6 / 4 % 1", "!(1 < 2) || 2 >= 2 && 3 != 4 && 1 <= 1 && !(1 > 1)", `1 > 2 ? "a" : "b"`,
		"[for i, x in [5, 6, 7] : i * x if x != 6]", `[for k, v in { b = 1, a = 2 } : "${k}${v}"]`,
		"[for x in [1, 2] : [for x in [x, 10 * x] : x]]", `{ for x in [1, 2, 3] : "k${x % 2}" => x... }`,
		"[{ a = [{ b = 1 }, { b = 2 }] }, { a = [{ b = 3 }] }][*].a[*].b", "[{ a = 1 }, { a = 2 }].*.a",
		`"%{ for x in [1, 2] }<${x}>%{ if x == 1 },%{ endif }%{ endfor }"`, `"${[1]}"`, `{ ("a") = 1, 2 = 3 }["2"]`,
		"[[1, 2] == [1, 2], { a = 1 } == { b = 1 }, [1] == []]", "[[1, 2], [3]][0][3 - 2]",
	} {
		theirs, diagnostics := parse(t, source).Value(nil)
		if diagnostics.HasErrors() {
			t.Fatalf("%s: %v", source, diagnostics)
		}
		json, err := ctyjson.SimpleJSONValue{Value: theirs}.MarshalJSON()
		if err != nil {
			t.Fatal(err)
		}
		if got, want := evaluate(t, source), evaluate(t, string(json)); got != want {
			t.Errorf("%s = %s, but HCL gives %s", source, got, want)
		}
	}
}

func TestSequencesEqualTypedDecimals(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		first, step, n, exponent := random.IntN(200)-100, 1+random.IntN(30), 1+random.IntN(20), -random.IntN(9)
		typed := make([]string, n+1)
		for i := range typed {
			typed[i] = fmt.Sprintf("%de%d", first+i*step, exponent)
		}
		for source, items := range map[string][]string{
			fmt.Sprintf("steps(%s, %s, %de%d)", typed[0], typed[n], step, exponent): typed,
			fmt.Sprintf("range(%s, %s, %de%d)", typed[0], typed[n], step, exponent): typed[:n],
			fmt.Sprintf("linspace(%s, %s, %d)", typed[0], typed[n], n+1):            typed,
		} {
			if got, want := evaluate(t, source), evaluate(t, "["+strings.Join(items, ", ")+"]"); got != want {
				t.Fatalf("%s = %s, want %s", source, got, want)
			}
		}
	}
}

func TestIrrationalResultsHaveTwelveDigits(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 300 {
		x, y := 100*random.Float64(), 20*random.Float64()-10
		for source, want := range map[string]float64{
			fmt.Sprintf("pow(%g, %g)", x, y): math.Pow(x, y),
			fmt.Sprintf("log(%g)", x):        math.Log(x),
			fmt.Sprintf("exp(%g)", y):        math.Exp(y),
		} {
			if got, _ := strconv.ParseFloat(evaluate(t, source), 64); math.Abs(got/want-1) > 6e-12 {
				t.Errorf("%s = %g, want %g", source, got, want)
			}
		}
	}
}

func TestShortArithmeticEqualsFractions(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	operand := func() Number {
		n, _ := ParseNumber(fmt.Sprintf("%de-%d", (1+random.IntN(3<<random.IntN(24)))*(1-2*random.IntN(2)), random.IntN(9)))
		return n
	}
	taken := map[byte]int{}
	for range 20000 {
		a, op, b := operand(), "+-*/%"[random.IntN(5)], operand()
		if got, ok := shortArithmetic(a, op, b); ok {
			taken[op]++
			if want := fractionArithmetic(a.rat(), op, b.rat()); got.rat().Cmp(want) != 0 {
				t.Fatalf("%v %c %v = %v, want %v", a.nearest, op, b.nearest, got.nearest, want)
			}
		}
	}
	if len(taken) != 5 || taken['/'] < 50 {
		t.Errorf("the quick way was seldom taken: %v", taken)
	}
}
