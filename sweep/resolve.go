package sweep

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep/internal/expr"
	"github.com/fivenines/fivenines/sweep/internal/problem"
)

// resolver works out the parameters of a design's current point. Each is
// computed when first needed, so scenario lines can use one another, and
// exclude can drop a point before a line fails there.
type resolver struct {
	*loader
	*design
	states        []resolution // by slot
	references    int          // to parameters, by expressions, so far
	excludeFailed bool
	blamedInClass map[hcl.Range]bool
}

type resolution struct {
	value         expr.Value // nil if it has a problem
	started, done bool
}

// scope is what scenario lines and exclude can refer to.
func (r *resolver) scope(space, name string) (expr.Value, error) {
	slot, known := r.known.slots[name]
	switch {
	case space != "":
		return r.global(space, name)
	case !known:
		return nil, r.unknownName(name, r.known.names)
	case r.searches(name):
		return nil, fmt.Errorf("%s changes as the sweep searches for %s, so no other line can use it", name, strings.Join(r.searched, " and "))
	}
	if state := r.states[slot]; state.started && !state.done && (r.variables.entries[name] != nil || r.locals.entries[name] != nil) {
		return nil, r.unknownName(name, nil) // rate = rate, for rate = var.rate
	}
	r.references++
	return r.resolve(slot)
}

func (r *resolver) resolve(slot int) (expr.Value, error) {
	state := &r.states[slot]
	if state.started && !state.done {
		return nil, fmt.Errorf("%s depends on itself", r.known.parameters[slot].Name)
	}
	if !state.started {
		state.started = true
		v, err := r.compute(slot)
		if state.done = true; err != nil {
			r.blame(r.settingFor(r.known.parameters[slot].Name), err)
		} else {
			state.value = v
		}
	}
	if state.value == nil {
		return nil, problem.ErrReported
	}
	return state.value, nil
}

func (r *resolver) compute(slot int) (expr.Value, error) {
	s := r.settings[slot]
	if s == nil {
		return r.derive(slot)
	}
	if s.expression == nil {
		return s.values[s.position], nil
	}
	before := r.references
	v, err := r.evaluator.Evaluate(s.expression, r.scope)
	if err == nil {
		v, err = typed(&r.evaluator, &r.known.parameters[slot], v)
	}
	if err != nil {
		v = nil
	}
	if r.references == before || err != nil {
		s.expression, s.values = nil, expr.List{v}
	}
	return v, about(s.name, err)
}

// derive returns the value of a parameter that no line sets.
func (r *resolver) derive(slot int) (expr.Value, error) {
	switch name := r.known.parameters[slot].Name; {
	case name == "load" && r.sets(activation):
		return r.combine(activation, '*', "users")
	case name == activation:
		return r.combine("load", '/', "users")
	case name == "fade_drop":
		target, err := r.number("target_bler")
		return expr.Decimal(defaultFadeDrop(target.Float())), err
	case name == "users" && r.placeList() != "":
		distances, err := r.resolve(r.known.slots[r.placeList()])
		return expr.Decimal(float64(len(expr.AsList(distances)))), err
	case r.known.isSetting(slot):
		chosen, err := r.resolve(r.known.slots["policy"])
		if choice, _ := chosen.(expr.Choice); r.known.policies[choice.Text] != nil {
			if value, has := r.known.policies[choice.Text].Setting(name); has {
				return expr.Decimal(value), nil
			}
		}
		return expr.None, err
	case name == r.known.parameter("frequency_correlation").Name:
		time, err := r.resolve(r.known.slots[r.known.parameter("time_correlation").Name])
		if time == expr.None {
			return expr.Decimal(0), err
		}
		return expr.Decimal(1), err
	case name == "placement" && r.placeList() != "":
		return expr.Choice{Text: string(model.Explicit), Of: r.known.parameters[slot].Choices}, nil
	}
	return r.known.defaults[slot], nil
}

func (r *resolver) number(name string) (expr.Number, error) {
	v, err := r.resolve(r.known.slots[name])
	if err != nil {
		return expr.Number{}, err
	}
	return expr.AsNumber(v)
}

func (r *resolver) combine(left string, op byte, right string) (expr.Value, error) {
	a, err := r.number(left)
	if err != nil {
		return nil, err
	}
	b, err := r.number(right)
	if err != nil {
		return nil, err
	}
	return r.evaluator.Arithmetic(a, op, b)
}

// defaultFadeDrop returns a tenth of the target, by moving its decimal point.
func defaultFadeDrop(targetBLER float64) float64 {
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(targetBLER, 'e', -1, 64), "e")
	n, _ := strconv.Atoi(exponent)
	tenth, _ := strconv.ParseFloat(digits+"e"+strconv.Itoa(n-1), 64)
	return tenth
}
