package sweep

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep/internal/expr"
	"github.com/fivenines/fivenines/sweep/internal/problem"
)

func (l *loader) compare(block *hclsyntax.Block, sweep contents, index int) *Compare {
	c := &Compare{}
	// precision may be a setting or, as elsewhere, a block.
	block.Body.Blocks = slices.DeleteFunc(block.Body.Blocks, func(b *hclsyntax.Block) bool {
		if b.Type == "precision" {
			for _, a := range l.contents("precision", b.Body, metricNames...).ordered {
				c.Precision = append(c.Precision, l.precision(a))
			}
		}
		return b.Type == "precision"
	})
	body := l.contents("compare", block.Body, "against", "precision")
	if body.attributes["against"] == nil && !body.faulty {
		l.problems.Addf(block.TypeRange, `compare needs what to compare with, as in against = { access = "oma" }`)
	}
	if sweep.blocks["find"] != nil {
		l.problems.Addf(block.TypeRange, "a sweep with find has no fixed points to compare; put the comparison in a sweep of its own")
	}
	against := map[string]expr.Value{}
	l.entries(body.attributes["against"], "parameter", l.catalog.names, func(name string, v expr.Value) (err error) {
		c.Against = append(c.Against, resultName(name))
		against[name], err = typed(&l.evaluator, l.catalog.named(name), v)
		return err
	})
	names := slices.Clone(metricNames)
	for _, b := range sweep.blocks["class"] {
		for _, name := range classMetricNames {
			names = append(names, b.Labels[0]+"."+name)
		}
	}
	l.entries(body.attributes["precision"], "metric", names, func(name string, v expr.Value) error {
		class := ""
		if before, after, cut := strings.Cut(name, "."); cut {
			class, name = before, after
		}
		p, err := l.asPrecision(&hclsyntax.Attribute{Name: name, NameRange: body.attributes["precision"].NameRange}, v)
		p.Metric, p.Class = name, class
		c.Precision = append(c.Precision, p)
		return err
	})
	for _, p := range c.Precision {
		if metric.IsTable(p.Metric) || p.OrBelow != 0 {
			l.problems.Addf(block.TypeRange, "the precision of a ratio is relative or in db, and of a metric that is not a table")
		}
	}
	l.reviews = append(l.reviews, func(campaign *Campaign) { l.match(&campaign.Sweeps[index], against, block.TypeRange) })
	return c
}

// entries visits an object whose keys are among some names.
func (l *loader) entries(a *hclsyntax.Attribute, noun string, names []string, visit func(string, expr.Value) error) {
	read(l, a, func(v expr.Value) (struct{}, error) {
		object, _ := v.(expr.Object)
		if len(object) == 0 {
			return struct{}{}, fmt.Errorf("expected each %s with its value, as in { name = value }", noun)
		}
		for _, key := range slices.Sorted(maps.Keys(object)) {
			name, err := asName(expr.Text(key), noun, names)
			if err == nil {
				err = about(name, visit(name, object[key]))
			}
			if err != nil {
				return struct{}{}, problem.At(lineOf(a, key), about(a.Name, err))
			}
		}
		return struct{}{}, nil
	})
}

// lineOf is where an object that is written out has a key, or else where its name stands.
func lineOf(a *hclsyntax.Attribute, key string) hcl.Range {
	if object, written := a.Expr.(*hclsyntax.ObjectConsExpr); written {
		for _, item := range object.Items {
			if hcl.ExprAsKeyword(item.KeyExpr) == key && item.KeyExpr.Range().Start.Line != a.NameRange.Start.Line {
				return item.KeyExpr.Range()
			}
		}
	}
	return a.NameRange
}

// follows lists the parameters that change with one, and so may differ with it.
var follows = map[string][]string{"target_bler": {"fade_drop"}, "distances": {"users", "placement"}, "pathlosses_db": {"users", "placement"},
	"time_correlation": {"frequency_correlation"}, activation: {"load"}}

// match gives each point its baseline: the point that has the values in against and
// is otherwise the same, as far as the same parameters apply to both.
func (l *loader) match(s *Sweep, against map[string]expr.Value, at hcl.Range) {
	var always, sometimes []*parameter.Parameter
	_, byLabel := against[parameter.Label.Name] // then that point is the baseline of all
	byLabel = byLabel && l.catalog.named(parameter.Label.Name).Is(parameter.Label)
	for slot := range l.catalog.parameters {
		p, free := &l.catalog.parameters[slot], l.catalog.names[slot] == activation || l.catalog.parameters[slot].Is(parameter.Label)
		for name := range against {
			free = free || name == p.Name || slices.Contains(follows[name], p.Name)
		}
		switch {
		case free || byLabel:
		case p.Optional || p.AppliesTo(&model.Scenario{Access: model.OMA}):
			always = append(always, p)
		default:
			sometimes = append(sometimes, p)
		}
	}
	keys, baselines, isBaseline := make([]string, len(s.Points)), map[string][]int{}, make([]bool, len(s.Points))
	for i := range s.Points {
		scenario := &s.Points[i].Scenario
		for _, p := range always {
			keys[i] += fmt.Sprint(p.AppliesTo(scenario), p.Format(scenario), " ")
		}
		isBaseline[i] = true
		for name, value := range against {
			p := l.catalog.named(name)
			isBaseline[i] = isBaseline[i] && (p.Optional || p.AppliesTo(scenario)) && sameValue(valueOf(p, scenario), value)
		}
		if isBaseline[i] {
			baselines[keys[i]] = append(baselines[keys[i]], i)
		}
	}
	s.Compare.Baselines = slices.Repeat([]int{-1}, len(s.Points))
	matched, lonely := 0, 0
	for i := range s.Points {
		if isBaseline[i] || l.evaluator.Spend(len(baselines[keys[i]])) != nil {
			continue
		}
		for _, j := range baselines[keys[i]] {
			a, b := &s.Points[i].Scenario, &s.Points[j].Scenario
			if slices.ContainsFunc(sometimes, func(p *parameter.Parameter) bool {
				return p.AppliesTo(a) && p.AppliesTo(b) && p.Format(a) != p.Format(b)
			}) {
				continue
			}
			if k := s.Compare.Baselines[i]; k >= 0 {
				other := sometimes[slices.IndexFunc(sometimes, func(p *parameter.Parameter) bool { return p.Format(b) != p.Format(&s.Points[k].Scenario) })]
				l.problems.Addf(at, "several points fit against, and differ in %[1]s; add %[1]s to against", other.Name)
				return
			}
			s.Compare.Baselines[i], matched = j, matched+1
		}
		if s.Compare.Baselines[i] < 0 {
			lonely++
		}
	}
	switch names := strings.Join(s.Compare.Against, " and "); {
	case matched == 0 || l.evaluator.Exhausted():
		l.problems.Addf(at, "no two points differ only in %s, with one of them as in against; put that value and another in the sweep's grid", names)
	case lonely > 0:
		l.notices.Addf(at, "%d of the points have none that differs only in %s, so they are not compared", lonely, names)
	}
}

func sameValue(a, b expr.Value) bool {
	x, xErr := asFloat(a)
	y, yErr := asFloat(b)
	if xErr == nil && yErr == nil {
		return math.Abs(x-y) <= 1e-12*math.Abs(x) // an activation comes back from load/users
	}
	return fmt.Sprint(a) == fmt.Sprint(b)
}
