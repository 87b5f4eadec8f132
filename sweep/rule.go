package sweep

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep/internal/expr"
)

const (
	maxPhases = 1e15
	// From here up, a limit on a loss was probably meant as a reliability.
	likelyComplement = 0.9
)

func (l *loader) rule(body contents, confidence float64) Rule {
	rule := l.ruleLines(body, "")
	rule.Confidence = confidence
	if name, ok := read(l, body.attributes["estimator"], asOneOf("auto", "plain", "splitting", "subset")); ok && name != "auto" {
		rule.Estimator = model.Estimator(name)
	}
	for _, a := range l.lines(body, "budget", "phases") {
		rule.Phases, _ = read(l, a, asPhases)
	}
	return rule
}

// ruleLines reads the precision and require blocks of a sweep, or of the class with that name.
func (l *loader) ruleLines(body contents, class string) (rule Rule) {
	lines := func(kind string) []*hclsyntax.Attribute {
		return slices.DeleteFunc(l.lines(body, kind, metricNames...), func(a *hclsyntax.Attribute) bool {
			misplaced := class != "" && !slices.Contains(classMetricNames, a.Name)
			if misplaced {
				l.problems.Addf(a.NameRange, "%s is the whole cell's, and class %q has none; move the line to the sweep's own %s block", a.Name, class, kind)
			}
			return misplaced
		})
	}
	for _, a := range lines("precision") {
		p := l.precision(a)
		p.Class = class
		rule.Precision = append(rule.Precision, p)
	}
	for _, a := range lines("require") {
		m, _ := metric.Named(a.Name)
		if r, ok := read(l, a, func(v expr.Value) (Requirement, error) { return asRequirement(m, v) }); ok {
			r.Class = class
			rule.Require = append(rule.Require, r)
		}
	}
	return rule
}

// lines returns the attributes of the sweep's one block of a kind.
func (l *loader) lines(body contents, kind string, names ...string) []*hclsyntax.Attribute {
	block := l.single(body, kind)
	if block == nil {
		return nil
	}
	return l.contents(kind, block.Body, names...).ordered
}

// fields reads an object of numbers with the given keys, or a bare number,
// which stands for the first key.
func fields(v expr.Value, keys ...string) (map[string]float64, error) {
	object, ok := v.(expr.Object)
	if !ok {
		object = expr.Object{keys[0]: v}
	}
	if len(object) == 0 || len(object) > 10*len(keys) {
		return nil, fmt.Errorf("expected a number, or an object with %s or %s", keys[0], keys[1])
	}
	numbers := map[string]float64{}
	for _, key := range slices.Sorted(maps.Keys(object)) {
		if !slices.Contains(keys, key) {
			return nil, fmt.Errorf("unknown key %q; %s", key, suggest(key, keys))
		}
		x, err := asFloat(object[key])
		if err != nil {
			return nil, err
		}
		numbers[key] = x
	}
	return numbers, nil
}

func (l *loader) precision(a *hclsyntax.Attribute) Precision {
	p, _ := read(l, a, func(v expr.Value) (Precision, error) { return l.asPrecision(a, v) })
	p.Metric = a.Name
	return p
}

func (l *loader) asPrecision(a *hclsyntax.Attribute, v expr.Value) (Precision, error) {
	given, err := fields(v, "relative", "or_below", "db")
	inDecibels := func(relative float64) float64 { return -portable.DBPerNeper * portable.Log1p(-relative) }
	x, relative := given["relative"]
	if _, spelledOut := v.(expr.Object); relative && (x <= 0 || x >= 1) {
		err = fmt.Errorf("a relative precision must be above 0 and under 1, not %g; for ±5%%, write 0.05", x)
		if a.Name == metric.PowerDBm {
			err = fmt.Errorf("%w, and for ±%[2]g dB, { db = %[2]g }", err, x)
		}
	} else if relative && !spelledOut && a.Name == metric.PowerDBm {
		l.notices.Addf(a.NameRange, "power_dbm = %[1]g means ±%.3[2]g%% of the power, or about %.2[3]g dB; for ±%[1]g dB, write { db = %[1]g }", x, 100*x, inDecibels(x))
	}
	if dB, ok := given["db"]; ok && (relative || dB <= 0 || dB > 10) {
		err = errors.New("db is in place of relative, and must be above 0 and up to 10")
	} else if ok {
		given["relative"] = -portable.Expm1(float64(-dB * portable.NepersPerDB))
	}
	if x, ok := given["or_below"]; ok && x <= 0 {
		err = fmt.Errorf("or_below must be above 0, not %g; for a power, give it on power_mw", x)
	}
	if _, ok := given["or_below"]; ok && a.Name == metric.YearsBetweenFailures {
		err = errors.New("or_below is for a rate; give it on service_failure_rate")
	}
	return Precision{Relative: given["relative"], OrBelow: given["or_below"]}, err
}

func asRequirement(m metric.Metric, v expr.Value) (Requirement, error) {
	keys := []string{"at_most", "at_least"}
	if m.HigherIsBetter {
		slices.Reverse(keys)
	}
	rowKey := map[string]string{metric.DelayTail: "within", metric.PowerTail: "above_dbm"}[m.Name]
	if rowKey != "" {
		keys = append(keys, rowKey)
	}
	given, err := fields(v, keys...)
	if err != nil {
		return Requirement{}, err
	}
	row, named := given[rowKey]
	if delete(given, rowKey); rowKey != "" && (!named || len(given) == 0 || row != math.Trunc(row) || math.Abs(row) > 1000 || rowKey == "within" && row < 1) {
		return Requirement{}, fmt.Errorf("name one row of the table by a whole number, as in { %s = 2, at_most = 1e-5 }", rowKey)
	}
	if len(given) > 1 {
		return Requirement{}, errors.New("give at_most or at_least, not both")
	}
	r := Requirement{Metric: m.Name, Row: int(row)}
	if r.Limit, r.AtLeast = given["at_least"]; !r.AtLeast {
		r.Limit = given["at_most"]
	}
	_, spelledOut := v.(expr.Object)
	switch {
	case m.Probability && !spelledOut && r.Limit >= likelyComplement && r.Limit < 1:
		return r, fmt.Errorf("this is a probability of failure, so nearly every point would pass; write %.4g, or { at_most = %g } if you mean it", 1-r.Limit, r.Limit)
	case m.Probability && (r.Limit <= 0 || r.Limit >= 1):
		return r, fmt.Errorf("the limit of a probability must be above 0 and under 1, such as 1e-5, not %g", r.Limit)
	case m.Name == metric.UsersSatisfied && r.Limit > 1:
		return r, fmt.Errorf("this is a share of the users, up to 1; for 95%%, write 0.95, not %g", r.Limit)
	case m.Name != metric.PowerDBm && r.Limit <= 0:
		return r, fmt.Errorf("the limit must be above %s, not %g", strings.TrimSpace("0 "+m.Unit), r.Limit)
	}
	return r, nil
}

func asPhases(v expr.Value) (int64, error) {
	n, err := expr.AsNumber(v)
	if err == nil && (!n.Whole() || n.Float() < 1 || n.Float() > maxPhases) {
		return 0, fmt.Errorf("the budget must be a whole number from 1 to 1e15, not %s", n.Describe())
	}
	return int64(n.Float()), err
}
