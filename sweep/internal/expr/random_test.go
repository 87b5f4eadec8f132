package expr

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/hcl/v2"
	"github.com/zclconf/go-cty/cty"
	ctyfunction "github.com/zclconf/go-cty/cty/function"
	"github.com/zclconf/go-cty/cty/function/stdlib"

	"github.com/fivenines/fivenines/internal/point/formula"
)

// grammar writes random expressions. In a form, N is a number, B a condition, T
// text, L a list and O an object; with slips, each is now and then another kind.
type grammar struct {
	rng   *rand.Rand
	forms map[rune][]string // the first of each kind are its leaves, up to the empty one
	slips bool
}

func (g grammar) write(kind rune, depth int) string {
	if g.slips && g.rng.IntN(12) == 0 {
		kind = rune("NBTLO"[g.rng.IntN(5)])
	}
	forms := g.forms[kind]
	leaves := slices.Index(forms, "")
	form := forms[g.rng.IntN(leaves)]
	if depth > 0 && g.rng.IntN(5) > 0 {
		form = forms[leaves+1+g.rng.IntN(len(forms)-leaves-1)]
	}
	var out strings.Builder
	for _, r := range form {
		if g.forms[r] != nil {
			out.WriteString(g.write(r, depth-1))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

var arithmetic = []string{"(N + N)", "(N - N)", "(N * N)", "(N / 4)", "(-N)", "(B ? N : N)", "abs(N)", "floor(N)", "ceil(N)", "min(N, N)", "max(N, N, N)", "pow(N, 2)"}

var conditions = []string{"true", "false", "", "(N < N)", "(N >= N)", "(N == N)", "(N != N)", "(B && B)", "(B || B)", "(!B)", "(B == B)"}

func TestCompiledFormulasAgreeWithTheEvaluator(t *testing.T) {
	// Quarters keep both exact, so that no comparison hangs on a rounding.
	exact := grammar{rng: rand.New(rand.NewPCG(1, 1)), forms: map[rune][]string{'B': conditions, 'N': slices.Concat(
		[]string{"round", "distance", "queued", "0", "2", "0.25", "-3", ""}, arithmetic,
		[]string{"(N % 3)", "round(N)", "signum(N)", "[N, 1, N][round]"})}}
	compared := 0
	for i := range 4000 {
		source := fmt.Sprintf([]string{"%s", "sqrt(%s)", "exp(%s / 100)", "log(%s)", "log10(%s)", "log2(%s)", "log(%s, 3)", "pow(%s, 1.3)", "1 / %s"}[i%9], exact.write('N', 3))
		values := map[string]float64{"round": float64(i % 3), "distance": 20.5, "queued": float64(i % 7)}
		scope := func(_, name string) (Value, error) { return Decimal(values[name]), nil }
		want, wantErr := new(Evaluator).Evaluate(parse(t, source), scope)
		c := Compiler{Evaluator: new(Evaluator), Scope: scope, Variable: func(path hcl.Traversal) (string, bool) { return path.RootName(), true }}
		node, err := c.As(false, parse(t, source))
		if err != nil {
			if wantErr == nil {
				t.Fatalf("%s: %v", source, err)
			}
			continue
		}
		program, err := formula.Parse(formula.Program{formula.Priority: node}.String()) // as it reaches a worker
		if err != nil {
			t.Fatalf("%s: %v", source, err)
		}
		m := formula.NewMachine()
		result := m.Add(program[formula.Priority])
		m.Resize(1)
		for name, value := range values {
			m.Register(formula.Slot(name))[0] = value
		}
		m.Run()
		got := m.Register(result)[0]
		if n, ok := want.(Number); ok && !(math.Abs(got-n.nearest) <= 1e-11*math.Abs(got)) || !ok && math.Abs(got) < 1e100 && math.Abs(got) > 1e-100 {
			t.Fatalf("%s with %v is %v (%v), and compiled %g", source, values, want, wantErr, got)
		} else if ok {
			compared++
		}
	}
	if compared < 2000 {
		t.Errorf("only %d were compared", compared)
	}
}

var hclFunctions = map[string]ctyfunction.Function{
	"abs": stdlib.AbsoluteFunc, "floor": stdlib.FloorFunc, "ceil": stdlib.CeilFunc, "min": stdlib.MinFunc, "max": stdlib.MaxFunc, "pow": stdlib.PowFunc,
	"concat": stdlib.ConcatFunc, "range": stdlib.RangeFunc, "reverse": stdlib.ReverseListFunc, "flatten": stdlib.FlattenFunc, "distinct": stdlib.DistinctFunc,
	"slice": stdlib.SliceFunc, "element": stdlib.ElementFunc, "contains": stdlib.ContainsFunc, "keys": stdlib.KeysFunc, "values": stdlib.ValuesFunc,
	"lookup": stdlib.LookupFunc, "merge": stdlib.MergeFunc, "join": stdlib.JoinFunc, "split": stdlib.SplitFunc, "upper": stdlib.UpperFunc,
	"format": stdlib.FormatFunc, "length": stdlib.LengthFunc, "strlen": stdlib.StrlenFunc,
}

// plainly writes a value of either evaluator without its types, since HCL turns
// a number into text wherever it may meet some.
func plainly(v Value) string {
	switch v := v.(type) {
	case List:
		var items []string
		for _, item := range v {
			items = append(items, plainly(item))
		}
		return fmt.Sprint(items)
	case Object:
		entries := map[string]string{}
		for key, item := range v {
			entries[key] = plainly(item)
		}
		return fmt.Sprint(entries)
	}
	if n, err := AsNumber(v); err == nil {
		return fmt.Sprintf("%.9g", n.nearest+0)
	}
	text, _ := AsText(v)
	return text
}

func fromHCL(v cty.Value) Value {
	switch kind := v.Type(); {
	case kind == cty.Number:
		x, _ := v.AsBigFloat().Float64()
		return Decimal(x)
	case kind == cty.Bool:
		return Bool(v.True())
	case kind == cty.String:
		return Text(v.AsString())
	case kind.IsObjectType() || kind.IsMapType():
		object := Object{}
		for key, item := range v.AsValueMap() {
			object[key] = fromHCL(item)
		}
		return object
	}
	list := List{}
	for _, item := range v.AsValueSlice() {
		list = append(list, fromHCL(item))
	}
	return list
}

var signedZero = regexp.MustCompile(`-0($|[^.]|\.00\b)`)

// documented are the starts of HCL's complaints about what docs/sweeps.md allows.
var documented = []string{
	"Inconsistent conditional result types", // only the branch that is taken is evaluated
	"Invalid function argument",             // a single value stands for a list of it; min and max take lists
	"Error in function call",                // the same, found later
}

func TestEveryDifferenceFromHCLIsAnErrorOrDocumented(t *testing.T) {
	g := grammar{rng: rand.New(rand.NewPCG(2, 2)), slips: true, forms: map[rune][]string{
		'N': slices.Concat([]string{"0", "1", "2", "40", "0.5", "-3", ""}, arithmetic,
			[]string{"(N % 4)", "length(L)", "length(O)", "L[1]", "element(L, 3)", "lookup(O, N, 7)", "lookup(O, 0.00001, 7)", "lookup(O, T, 7)"}),
		'B': append(slices.Clone(conditions), "contains(L, N)", "(T == T)"),
		'T': {`"a"`, `"abc"`, `"2"`, "", `"x${N}"`, `"x${0.00001}${T}"`, `upper(T)`, `join("-", L)`, `format("%s|%v|%.2f", 1e-5, 1e-5, N)`},
		'L': {"[]", "[1, 2]", "[3, 1, 3]", "", "[N, N]", "range(N)", "range(N, N)", "range(N, N, 2)", "range(N, N, -1)", "concat(L, L)", "reverse(L)", "distinct(L)",
			"flatten([L, L])", "slice(L, 0, 1)", "values(O)", "keys(O)", `split("b", T)`, "[for x in L : N]", "[for i, x in L : i * x if B]", "[for k, x in O : k]"},
		'O': {`{ a = 1 }`, `{ "0.00001" = 3, "2" = 4 }`, "", "merge(O, O)", "{ (N) = N }", `{ for x in L : x => N }`},
	}}
	agreed := 0
	for i := range 12000 {
		source := g.write(rune("NBTLO"[i%5]), 3)
		ours, err := new(Evaluator).Evaluate(parse(t, source), nil)
		if err != nil {
			continue
		}
		theirs, diagnostics := parse(t, source).Value(&hcl.EvalContext{Functions: hclFunctions})
		switch {
		case diagnostics.HasErrors():
			// A fault beside a condition lies where the condition spared it.
			if !slices.Contains(documented, diagnostics[0].Summary) && !strings.ContainsAny(source, "?&|") && !strings.Contains(source, " if ") {
				t.Errorf("%s is %s, but HCL says: %v", source, plainly(ours), diagnostics[0])
			}
		case plainly(ours) == plainly(fromHCL(theirs)):
			agreed++
		case signedZero.MatchString(plainly(fromHCL(theirs))): // HCL has a zero with a sign
		case !strings.Contains(source, "?"): // where HCL converts one branch to the other's type
			t.Errorf("%s is %s, but in HCL %s", source, plainly(ours), plainly(fromHCL(theirs)))
		}
	}
	if agreed < 5000 {
		t.Errorf("only %d agreed", agreed)
	}
}

func TestWhatWasOnceMisread(t *testing.T) {
	for source, want := range map[string]string{
		`[for i in 40 : 50]`: "range(40)", `length("abc")`: "3", `length(40)`: "expected a list", `concat([1], range(20, 2, 2))`: "never gets from 20 to 2",
		`lookup({"0.00001" = 3}, 1e-5, 2)`: "3", `lookup({"1e-5" = 3}, 1e-5, 2)`: "3", `{"1e-05" = 3}[1e-5]`: "3",
		`contains("abc", "a")`: "expected a list", `reverse("abc")`: "expected a list", `[for c in "abc" : c]`: "not the text",
	} {
		if got := evaluate(t, source); got != want && (!strings.HasPrefix(got, "error") || len(want) == 1 || !strings.Contains(got, want)) {
			t.Errorf("%s gives %s, want %s", source, got, want)
		}
	}
}
