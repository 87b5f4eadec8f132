package sweep

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/sweep/internal/expr"
	"github.com/fivenines/fivenines/sweep/internal/syntax"
)

// design is a sweep before expansion: where each parameter gets its values.
type design struct {
	*variation
	at       hcl.Range
	settings []*setting // by slot; nil for a default
	axes     []axis     // in file order
	exclude  *hclsyntax.Attribute
	searched []string  // the parameters that a search chooses
	highs    []float64 // and their high ends
	faulty   bool      // a setting was left out, so the points are not what the user meant
}

// setting is the line that sets one parameter.
type setting struct {
	name       string
	at         hcl.Range
	expression hclsyntax.Expression // from scenario, until it fails or proves the same at every point
	values     expr.List            // otherwise, one for each position on its axis; nil where faulty
	position   int                  // of the point being expanded
	blamed     bool                 // it has had a problem at some point, and one is enough
}

// axis is a line of a grid, or the lines of a zip, which advance together.
type axis []*setting

func (d *design) sets(name string) bool { return d.settings[d.known.slots[name]] != nil }

// placeList names the parameter that lists the users, if a line sets one.
func (d *design) placeList() string {
	for _, name := range placeLists {
		if p := d.known.parameter(name); d.sets(p.Name) {
			return p.Name
		}
	}
	return ""
}

func (d *design) size() float64 {
	size := 1.0
	for _, a := range d.axes {
		size *= float64(len(a[0].values))
	}
	return size
}

func (d *design) axisNames() (names []string) {
	for _, s := range slices.Concat(d.axes...) {
		names = append(names, resultName(s.name))
	}
	return names
}

func (l *loader) design(sweep *hclsyntax.Block, body contents) *design {
	d := &design{variation: &variation{known: l.catalog}, at: sweep.TypeRange, settings: make([]*setting, len(l.catalog.parameters)), exclude: body.attributes["exclude"], faulty: body.faulty}
	if d.exclude != nil {
		l.checkNames(d.exclude.Expr)
	}
	for _, block := range sweep.Body.Blocks {
		if block.Type != "scenario" && block.Type != "grid" && block.Type != "zip" {
			continue
		}
		lines := l.contents(block.Type, block.Body, l.catalog.names...)
		d.faulty = d.faulty || lines.faulty
		var zipped axis
		for _, a := range lines.ordered {
			s := &setting{name: a.Name, at: a.NameRange}
			if err := d.claim(s); err != nil {
				l.problems.Add(s.at, err)
				continue
			}
			switch block.Type {
			case "scenario":
				s.expression = a.Expr
				l.checkNames(a.Expr)
			case "grid":
				s.values = l.axisValues(a)
				d.axes = append(d.axes, axis{s})
			case "zip":
				s.values = l.axisValues(a)
				zipped = append(zipped, s)
			}
		}
		if zipped != nil {
			d.axes = append(d.axes, l.align(zipped))
		}
	}
	d.fixedFadeDrop, d.fixedActivation, d.calm = d.sets("fade_drop"), d.sets(activation), d.sets("burst_start")
	return d
}

// claim makes s the one setting of its parameter.
func (d *design) claim(s *setting) error {
	for _, first := range d.settings {
		switch {
		case first == nil:
		case first.name == s.name:
			return syntax.SetTwice(s.name, first.at.Start.Line)
		case resultName(first.name) == resultName(s.name):
			return fmt.Errorf("%s and %s (line %d) both set the load, which is activation × users; remove one", s.name, first.name, first.at.Start.Line)
		}
	}
	d.settings[d.known.slots[s.name]] = s
	return nil
}

// axisValues returns at least one value, with nil in place of a faulty one.
func (l *loader) axisValues(a *hclsyntax.Attribute) expr.List {
	p := l.catalog.named(a.Name)
	values, ok := read(l, a, func(v expr.Value) (expr.List, error) {
		list := expr.AsList(v)
		if len(list) == 0 {
			return nil, errors.New("the list is empty, so the sweep has no points; give at least one value")
		}
		if _, nested := list[0].(expr.List); p.Kind == parameter.List && !nested {
			list = expr.List{list}
		}
		return list, l.evaluator.Spend(axisValueSteps * len(list))
	})
	if !ok {
		return expr.List{nil}
	}
	converted := make(expr.List, len(values))
	for i, faulty := 0, 0; i < len(values) && faulty < maxFaultyValues; i++ {
		if v, err := typed(&l.evaluator, p, values[i]); err != nil {
			l.problems.Add(a.NameRange, about(a.Name, err))
			faulty++
		} else {
			converted[i] = v
		}
	}
	return converted
}

// align gives the lists of a zip one length, by marking all the values of a
// list of another length as faulty.
func (l *loader) align(zipped axis) axis {
	var first *setting
	length := 1
	for _, s := range zipped {
		switch {
		case len(s.values) == 1 && s.values[0] == nil:
		case first == nil:
			first, length = s, len(s.values)
		case len(s.values) != length:
			l.problems.Addf(s.at, "the lists of a zip must be equally long, but %s has %d and %s (line %d) has %d; even them up, move a fixed value to scenario, or use grid for every combination",
				s.name, len(s.values), first.name, first.at.Start.Line, length)
		}
	}
	for _, s := range zipped {
		if len(s.values) != length {
			s.values = make(expr.List, length)
		}
	}
	return zipped
}
