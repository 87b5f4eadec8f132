package sweep

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/sweep/internal/expr"
)

const maxRanges, maxCandidates = 8, 100_000

// optimize reads an optimize block, and sets its parameters in the design to their low ends.
func (l *loader) optimize(block *hclsyntax.Block, sweep contents, d *design) *Optimize {
	body := l.contents("optimize", block.Body, "minimize", "maximize", "over", "points")
	o := &Optimize{variation: d.variation}
	for _, other := range []string{"find", "compare"} {
		if sweep.blocks[other] != nil {
			l.problems.Addf(block.TypeRange, "a sweep has optimize or %s, not both; put the other in a sweep of its own", other)
		}
	}
	over := body.attributes["over"]
	if (over == nil || body.attributes["minimize"] == nil && body.attributes["maximize"] == nil) && !body.faulty {
		l.problems.Addf(block.TypeRange, `optimize needs an objective and ranges, as in minimize = "power_mw" and over = { load = [2, 8] }`)
	}
	fine := false
	l.entries(over, "parameter", l.catalog.names, func(name string, v expr.Value) error {
		r, err := l.searchRange(name, v, over.NameRange, d)
		o.Over, fine = append(o.Over, r), err == nil
		return err
	})
	if len(o.Over) > maxRanges {
		l.problems.Addf(over.NameRange, "over is past the limit of %d parameters; fix the others in scenario", maxRanges)
	}
	for _, direction := range []string{"minimize", "maximize"} {
		names, _ := read(l, body.attributes[direction], listOf(expr.AsText))
		for _, name := range names {
			objective, err := o.objective(name, d.classes)
			objective.Maximize = direction == "maximize"
			if o.Objectives = append(o.Objectives, objective); fine {
				l.problems.Add(body.attributes[direction].NameRange, about(direction, err))
			}
		}
	}
	if all := o.Objectives; l.problems.Empty() && (len(all) < 1 || len(all) > 2 || len(all) == 2 && all[0].Name == all[1].Name && all[0].Class == all[1].Class) {
		l.problems.Addf(block.TypeRange, "optimize takes one objective, or two different ones for their trade-off")
	}
	points, _ := read(l, body.attributes["points"], func(v expr.Value) (float64, error) {
		x, err := asFloat(v)
		if err == nil && (x < 2 || x > maxCandidates || x != math.Trunc(x)) {
			err = fmt.Errorf("this is the most candidates, a whole number from 2 to %d, not %g", maxCandidates, x)
		}
		return x, err
	})
	if o.Points = int(points); !fine {
		d.faulty = true
		return nil
	}
	return o
}

func (l *loader) searchRange(name string, v expr.Value, at hcl.Range, d *design) (Range, error) {
	p, err := l.asSearchParameter(expr.Text(name))
	if err != nil {
		return Range{}, err
	}
	ends, err := asRange(v)
	if err != nil {
		return Range{}, err
	}
	r := Range{Parameter: p.Name, Low: ends[0].Float(), High: ends[1].Float(), Integer: p.Kind == parameter.Integer}
	r.Log = r.Low > 0 && r.High >= 100*r.Low*(1-1e-12)
	if other := d.choose(p.Name, ends, at); other != nil {
		return r, fmt.Errorf("optimize chooses it, but line %d sets %s; remove it there", other.at.Start.Line, other.name)
	}
	return r, nil
}

// objective reads a name in over, a metric, or a class's metric as in "control.packet_loss".
func (o *Optimize) objective(text string, classes []class) (Objective, error) {
	if slices.Contains(o.parameters(), text) {
		return Objective{Name: text, IsParameter: true}, nil
	}
	var objective Objective
	if name, rest, cut := strings.Cut(text, "."); cut {
		if objective.Class, text = name, rest; !slices.ContainsFunc(classes, func(c class) bool { return c.name == name }) {
			return objective, fmt.Errorf("the sweep has no class %q", name)
		}
	}
	if slices.Contains(parameterNames, text) {
		return objective, fmt.Errorf("%s is a parameter, and can be the objective only if it is in over", text)
	}
	name, err := asName(expr.Text(text), "metric", slices.Concat(metricNames, o.parameters()))
	if m, _ := metric.Named(name); err == nil && (metric.IsTable(name) || objective.Class != "" && !m.HasClasses()) {
		err = fmt.Errorf("%s is a table, or not one that a class has; choose another metric", name)
	}
	objective.Name, objective.IsParameter = name, slices.Contains(o.parameters(), name)
	return objective, err
}

func (o *Optimize) parameters() (names []string) {
	for _, r := range o.Over {
		names = append(names, r.Parameter)
	}
	return names
}
