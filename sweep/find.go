package sweep

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep/internal/expr"
)

// defaultResolution is how many default tolerances make up a searched range.
const defaultResolution = 100

// find reads a find block, and sets its parameter in the design to the low end.
func (l *loader) find(block *hclsyntax.Block, sweep contents, d *design) *Find {
	body := l.contents("find", block.Body, "largest", "smallest", "between", "tolerance")
	if required := sweep.blocks["require"]; !sweep.faulty && (required == nil || len(required[0].Body.Attributes) == 0) {
		l.problems.Addf(block.TypeRange, "find needs a requirement to search against; add one such as require { availability_outage = 1e-5 }")
	}
	goal, between := body.attributes["largest"], body.attributes["between"]
	f := &Find{Largest: goal != nil, fixedFadeDrop: d.sets("fade_drop"), fixedActivation: d.sets(activation)}
	if smallest := body.attributes["smallest"]; goal == nil {
		goal = smallest
	} else if smallest != nil {
		l.problems.Addf(smallest.NameRange, "find takes largest or smallest, not both; remove one")
	}
	if (goal == nil || between == nil) && !body.faulty {
		l.problems.Addf(block.TypeRange, `find needs a parameter and a range, as in largest = "load" and between = [2, 20]`)
	}
	p, named := read(l, goal, l.asSearchParameter)
	ends, bounded := read(l, between, asRange)
	f.Parameter, f.Integer = p.Name, p.Kind == parameter.Integer
	f.Low, f.High = ends[0].Float(), ends[1].Float()
	f.Tolerance = l.tolerance(body.attributes["tolerance"], f, ends)
	if !named || !bounded {
		d.faulty = true
		return nil
	}
	low := &setting{name: p.Name, at: between.NameRange, values: expr.List{ends[0]}}
	if p.Name == "users" && d.sets("distances") || d.claim(low) != nil {
		other := d.settingFor(p.Name)
		l.problems.Addf(goal.NameRange, "find chooses %s, but line %d sets %s; remove that line", p.Name, other.at.Start.Line, other.name)
		return nil
	}
	if d.search = f; len(l.catalog.policies) > 0 {
		f.known = l.catalog
	}
	return f
}

func (l *loader) asSearchParameter(v expr.Value) (parameter.Parameter, error) {
	name, err := asName(v, "parameter", l.catalog.names)
	p := *l.catalog.named(name)
	switch {
	case err != nil:
	case name == activation:
		err = errors.New(`search for "load", which is activation × users`)
	case p.Kind != parameter.Real && p.Kind != parameter.Integer:
		err = fmt.Errorf("%s is not a number, so it cannot be searched; put it in a grid block", name)
	}
	return p, err
}

func asRange(v expr.Value) (ends [2]expr.Number, err error) {
	list := expr.AsList(v)
	if len(list) != len(ends) {
		return ends, errors.New("expected the two ends of a range, as in [2, 20]")
	}
	for i, item := range list {
		if ends[i], err = expr.AsNumber(item); err != nil {
			return ends, err
		}
	}
	if ends[0].Float() >= ends[1].Float() {
		return ends, errors.New("the ends must differ, and the lower comes first")
	}
	return ends, nil
}

func (l *loader) tolerance(a *hclsyntax.Attribute, f *Find, ends [2]expr.Number) float64 {
	if x, ok := read(l, a, asFloat); ok {
		if x <= 0 {
			l.problems.Addf(a.NameRange, "tolerance must be above 0, not %g; it is the width of the final bracket", x)
		}
		return x
	}
	if f.Integer {
		return 1
	}
	// Ends that make this fail are outside every parameter's range, and reported so.
	var exact expr.Evaluator
	width, _ := exact.Arithmetic(ends[1], '-', ends[0])
	tolerance, _ := exact.Arithmetic(width, '/', expr.Decimal(defaultResolution))
	return tolerance.Float()
}

// searches reports whether a parameter changes from one probe to the next.
func (d *design) searches(name string) bool {
	f := d.search
	switch {
	case f == nil:
		return false
	case name == "fade_drop" && !f.fixedFadeDrop && f.Parameter == "target_bler":
		return true
	case name == "load" && f.fixedActivation:
		return f.Parameter == "users"
	case name == activation && !f.fixedActivation:
		return f.Parameter == "users" || f.Parameter == "load"
	}
	return name == f.Parameter
}

// checkSearch reports whether a point, valid at the low end of the searched
// range, can be searched up to the high end.
func (r *resolver) checkSearch(s model.Scenario) bool {
	f := r.search
	line := r.settingFor(f.Parameter)
	_, err := f.probe(s, f.High)
	if p := r.known.named(f.Parameter); !p.Optional && !p.AppliesTo(&s) {
		err = fmt.Errorf("%s has no effect with %s, so there is nothing to find; leave that out of this sweep", p.Name, spoiler(p.Name, &s))
	}
	if err != nil {
		r.blame(line, err)
	}
	r.problems.Add(line.at, r.evaluator.Spend(pointSteps))
	return err == nil
}

// spoiler names what keeps a parameter from having an effect.
func spoiler(name string, s *model.Scenario) string {
	switch name {
	case "fade_drop", "symbols":
		return fmt.Sprintf("harq = %q", s.HARQ)
	case "sic_residual":
		return fmt.Sprintf("access = %q", s.Access)
	}
	return fmt.Sprintf("policy = %q", cmp.Or(s.Policy.Name, parameter.Paper))
}
