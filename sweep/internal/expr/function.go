package expr

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fivenines/fivenines/sweep/internal/problem"
)

type function struct {
	usage       string
	least, most int // arguments
	call        func(*Evaluator, List) (Value, error)
}

const unlimited = math.MaxInt

var functions = map[string]function{
	"steps":    {"steps(first, last, step)", 2, 3, onNumbers(steps)},
	"range":    {"range(first, end, step)", 1, 3, onNumbers(halfOpenRange)},
	"linspace": {"linspace(first, last, count)", 3, 3, onNumbers(linspace)},
	"logspace": {"logspace(first_exponent, last_exponent, count)", 3, 3, onNumbers(logspace)},

	"abs":    {"abs(x)", 1, 1, onNumbers(abs)},
	"signum": {"signum(x)", 1, 1, onNumbers(signum)},
	"ceil":   {"ceil(x)", 1, 1, rounding(math.Ceil)},
	"floor":  {"floor(x)", 1, 1, rounding(math.Floor)},
	"round":  {"round(x)", 1, 1, rounding(math.Round)},
	"pow":    {"pow(base, exponent)", 2, 2, onNumbers(pow)},
	"sqrt":   {"sqrt(x)", 1, 1, onNumbers(sqrt)},
	"exp":    {"exp(x)", 1, 1, onNumbers(exp)},
	"log":    {"log(x, base)", 1, 2, logarithm()},
	"log2":   {"log2(x)", 1, 1, logarithm(Decimal(2))},
	"log10":  {"log10(x)", 1, 1, logarithm(Decimal(10))},
	"min":    {"min(a, b, …)", 1, unlimited, onAllNumbers(least)},
	"max":    {"max(a, b, …)", 1, unlimited, onAllNumbers(greatest)},
	"sum":    {"sum(list)", 1, 1, onAllNumbers(sum)},

	"jakes":  {"jakes(speed_kmh, carrier_ghz, phase_ms)", 3, 3, onNumbers(jakes)},
	"column": {"column(file, name)", 2, 2, column},

	"length":     {"length(list)", 1, 1, length},
	"concat":     {"concat(list, list, …)", 1, unlimited, concat},
	"flatten":    {"flatten(list)", 1, 1, flatten},
	"distinct":   {"distinct(list)", 1, 1, onList(distinct)},
	"reverse":    {"reverse(list)", 1, 1, onList(reverse)},
	"sort":       {"sort(list)", 1, 1, onList(sorted)},
	"slice":      {"slice(list, first, end)", 3, 3, onList(slice)},
	"element":    {"element(list, index)", 2, 2, onList(element)},
	"contains":   {"contains(list, item)", 2, 2, onList(contains)},
	"setproduct": {"setproduct(list, list, …)", 2, unlimited, setproduct},

	"keys":   {"keys(object)", 1, 1, objectKeys},
	"values": {"values(object)", 1, 1, objectValues},
	"lookup": {"lookup(object, key, default)", 2, 3, lookup},
	"merge":  {"merge(object, object, …)", 1, unlimited, merge},

	"format":   {"format(pattern, value, …)", 1, unlimited, format},
	"join":     {"join(separator, list)", 2, 2, join},
	"split":    {"split(separator, text)", 2, 2, split},
	"lower":    {"lower(text)", 1, 1, lower},
	"upper":    {"upper(text)", 1, 1, upper},
	"tostring": {"tostring(x)", 1, 1, tostring},
	"tonumber": {"tonumber(text)", 1, 1, tonumber},
}

var foreignFunctions = map[string]string{"arange": "range", "colon": "steps", "seq": "steps", "len": "length", "numel": "length", "ln": "log", "unique": "distinct", "toset": "distinct", "power": "pow"}

func (e *Evaluator) call(x *hclsyntax.FunctionCallExpr, env environment) (Value, error) {
	f, known := functions[x.Name]
	if !known {
		switch x.Name {
		case "not":
			return nil, errors.New(`"not" is !; write !( in place of not (`)
		case "ones", "zeros", "repmat", "repeat", "full":
			return nil, fmt.Errorf("unknown function %q; write 40 copies of 50 as [for i in range(40) : 50]", x.Name)
		}
		meant := x.Name
		if ours, ok := foreignFunctions[meant]; ok {
			meant = ours
		}
		return nil, fmt.Errorf("unknown function %q; %s", x.Name, problem.Suggest(meant, slices.Sorted(maps.Keys(functions))))
	}
	args, err := e.each(x.Args, env)
	if last := len(args) - 1; err == nil && x.ExpandFinal {
		args, err = e.concat(List{args[:last], args[last]})
	}
	if err != nil {
		return nil, err
	}
	if len(args) < f.least {
		return nil, fmt.Errorf("too few arguments; write %s", f.usage)
	}
	if len(args) > f.most {
		return nil, fmt.Errorf("too many arguments; write %s, with a point and not a comma in decimals", f.usage)
	}
	v, err := f.call(e, args)
	if err != nil && !errors.Is(err, errTooMuchWork) {
		err = fmt.Errorf("%s: %w", f.usage, err)
	}
	return v, err
}

// onNumbers adapts a function whose arguments are all numbers.
func onNumbers(f func(*Evaluator, []Number) (Value, error)) func(*Evaluator, List) (Value, error) {
	return func(e *Evaluator, args List) (v Value, err error) {
		numbers := make([]Number, len(args))
		for i, arg := range args {
			if numbers[i], err = e.Number(arg); err != nil {
				return nil, err
			}
		}
		return f(e, numbers)
	}
}

// onAllNumbers adapts a function of any count of numbers, given singly or in lists.
func onAllNumbers(f func(*Evaluator, []Number) (Value, error)) func(*Evaluator, List) (Value, error) {
	return func(e *Evaluator, args List) (Value, error) {
		items, err := e.concat(args)
		if err != nil {
			return nil, err
		}
		if len(items) == 0 {
			return nil, errEmptyList
		}
		return onNumbers(f)(e, items)
	}
}
