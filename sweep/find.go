package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep/internal/expr"
)

// defaultResolution is how many default tolerances make up a searched range.
const defaultResolution = 100

// find reads a find block, and sets its parameter in the design to the low end.
func (l *loader) find(block *hclsyntax.Block, sweep contents, d *design, required bool) *Find {
	body := l.contents("find", block.Body, "largest", "smallest", "between", "tolerance")
	if !sweep.faulty && !required {
		l.problems.Addf(block.TypeRange, "find needs a requirement to search against; add one such as require { availability_outage = 1e-5 }")
	}
	goal, between := body.attributes["largest"], body.attributes["between"]
	f := &Find{Largest: goal != nil, variation: d.unlessPlain()}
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
	if other := d.choose(p.Name, ends, between.NameRange); other != nil {
		l.problems.Addf(goal.NameRange, "find chooses %s, but line %d sets %s; remove that line", p.Name, other.at.Start.Line, other.name)
		return nil
	}
	return f
}

// choose leaves a parameter to a search, or returns the line that stands in the way.
func (d *design) choose(name string, ends [2]expr.Number, at hcl.Range) *setting {
	if name == "users" && d.placeList() != "" || d.claim(&setting{name: name, at: at, values: expr.List{ends[0]}}) != nil {
		return d.settingFor(name)
	}
	d.searched, d.highs = append(d.searched, name), append(d.highs, ends[1].Float())
	return nil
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
	searched := func(name string) bool { return slices.Contains(d.searched, name) }
	switch {
	case name == "fade_drop" && !d.fixedFadeDrop && searched("target_bler"):
		return true
	case name == "load" && d.fixedActivation:
		return searched("users")
	case name == activation && !d.fixedActivation:
		return searched("users") || searched("load")
	}
	return searched(name)
}

// checkSearch reports whether a point, valid at the low ends of the searched ranges, can be
// searched up to each high end: with the others low, or else with all of them high.
func (r *resolver) checkSearch(s model.Scenario) (fine bool) {
	_, errOfAll := r.vary(s, r.searched, r.highs)
	for i, name := range r.searched {
		line, err := r.settingFor(name), errOfAll
		if err != nil && len(r.searched) > 1 {
			_, err = r.vary(s, r.searched[i:i+1], r.highs[i:i+1])
		}
		if p := r.known.named(name); !p.Optional && !p.AppliesTo(&s) {
			err = fmt.Errorf("%s has no effect with %s, so there is nothing to find; leave that out of this sweep", p.Name, r.known.spoiler(p.Name, &s))
		} else if r.classes != nil && r.overridden(name) {
			err = fmt.Errorf("every class sets its own %[1]s, so there is nothing to find; leave %[1]s out of the class whose %[1]s is to vary", name)
		}
		if r.problems.Add(line.at, r.evaluator.Spend(pointSteps)); err != nil {
			r.blame(line, err)
			return false
		}
	}
	return true
}

// overridden reports whether no class takes a parameter from its point, or names it.
func (d *design) overridden(name string) bool {
	for _, c := range d.classes {
		if line := c.lines[name]; line == nil || slices.ContainsFunc(line.Expr.Variables(), func(path hcl.Traversal) bool { return path.RootName() == name }) {
			return false
		}
	}
	return true
}

// spoiler names what keeps a parameter from having an effect.
func (c *catalog) spoiler(name string, s *model.Scenario) string {
	if slices.Contains(c.names, parameter.Aside+name) {
		return fmt.Sprintf("policy = %q, since it names another policy's setting in this file (the parameter is %s)", cmp.Or(s.Policy.Name, parameter.Paper), parameter.Aside+name)
	}
	switch strings.TrimPrefix(name, parameter.Aside) {
	case "fade_drop", "symbols":
		return fmt.Sprintf("harq = %q", s.HARQ)
	case "sic_residual", "repetitions", "feedback_delay", "received_snr_db":
		return fmt.Sprintf("access = %q", s.Access)
	}
	return fmt.Sprintf("policy = %q", cmp.Or(s.Policy.Name, parameter.Paper))
}
