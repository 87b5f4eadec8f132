package model

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/formula"
	"github.com/fivenines/fivenines/model/internal/layout"
	"github.com/fivenines/fivenines/model/internal/rare"
)

type condition = rare.Condition

// analysis is what interval arithmetic says of a policy in formulas. The paper's has none.
type analysis struct {
	program    formula.Program
	cases      []formula.Case
	conditions []condition
	extremes   []*formula.Node
	tooLarge   bool // it has more of them than a search can follow
}

// place is the distance, the path loss in dB and the number of some users.
type place [3]formula.Range

func span(values []float64) formula.Range {
	return formula.Range{Low: slices.Min(values), High: slices.Max(values)}
}

// places covers a class's users in every layout, or else in the one that is given, one by one if
// they are few. They are those from the first on.
func (s Scenario) places(fixed *layout.Users, first int) []place {
	const few = 100
	users := formula.Range{Low: float64(first + 1), High: float64(first + s.Users)}
	if fixed == nil {
		p := place{{Low: s.MinDistance, High: s.MaxDistance}, formula.Anything, users}
		if len(s.Distances) > 0 {
			p[0] = formula.Range{Low: slices.Min(s.Distances), High: slices.Max(s.Distances)}
		}
		if s.ShadowingDB == 0 && s.measured() {
			p[1] = span(s.PathlossesDB)
			p[1].Low, p[1].High = p[1].Low-1e-9, p[1].High+1e-9
		} else if s.ShadowingDB == 0 {
			at := func(distance float64) float64 {
				return portable.Pow(distance, s.PathlossExponent) * portable.FromDecibels(s.Pathloss1mDB)
			}
			p[1] = formula.Range{Low: at(p[0].Low), High: at(p[0].High)}.Decibels()
		}
		return []place{p}
	}
	distances, pathlosses := fixed.Distance[first:][:s.Users], fixed.PathlossDB[first:][:s.Users]
	if s.Users > few {
		return []place{{span(distances), span(pathlosses), users}}
	}
	var places []place
	for user, distance := range distances {
		places = append(places, place{formula.Exactly(distance), formula.Exactly(pathlosses[user]), formula.Exactly(float64(first + user + 1))})
	}
	return places
}

// analyse takes the whole of a cell, and its users if their layout is known.
func (s Scenario) analyse(fixed *layout.Users) *analysis {
	const mostConditions, mostExtremes = 24, 12
	a := &analysis{}
	if s.Policy.Formulas == "" {
		return a
	}
	if fixed == nil && s.FixedLayout() && s.Layout == 0 {
		fixed = s.users()
	}
	a.program = s.Policy.program(s.Access)
	first := 0
	for number, class := range s.ByClass() {
		a.cases, first = append(a.cases, class.cases(s, number, class.places(fixed, first))...), first+class.Users
	}
	// Up to the mean load, a queue is not long.
	short := slices.Clone(a.cases)
	for i := range short {
		short[i][formula.Queued].High = math.Ceil(s.Load)
	}
	typical := s.typical(a.cases)
	seldom := slices.DeleteFunc(a.program.Conditions(a.cases), func(c formula.Condition) bool { return c.Reads()&^formula.Stepwise == 0 || c.Sure(typical) })
	// An episode belongs to the first route that it is on, so a narrow way must precede those that it lies in.
	all := append(seldom, formula.Joint(seldom[:min(len(seldom), mostConditions)], a.cases)...)
	variables := func(c formula.Condition) int { return bits.OnesCount64(c.Reads() &^ formula.Stepwise) }
	slices.SortStableFunc(all, func(x, y formula.Condition) int { return cmp.Or(variables(y)-variables(x), len(y)-len(x)) })
	for _, c := range all {
		first := a.cases[slices.IndexFunc(a.cases, func(one formula.Case) bool { return c.Possible([]formula.Case{one}) })]
		classes, earliest := a.classesMeeting(c, first[formula.Round])
		a.conditions = append(a.conditions, condition{
			Condition: c, Round: uint8(first[formula.Round].Low), Classes: classes, Earliest: earliest,
			Steered: c.Reads()&^formula.Stepwise == 1<<formula.Queued && !c.Possible(short),
		})
	}
	a.extremes = a.program.Extremes(a.cases)
	a.tooLarge = len(a.conditions) > mostConditions || len(a.extremes) > mostExtremes
	a.conditions, a.extremes = a.conditions[:min(len(a.conditions), mostConditions)], a.extremes[:min(len(a.extremes), mostExtremes)]
	return a
}

// classesMeeting has a bit for each class in which a condition can hold, and for each in which it can in that round.
func (a *analysis) classesMeeting(c formula.Condition, round formula.Range) (ever, inRound uint8) {
	for i := range a.cases {
		bit, isRound := uint8(1)<<int(a.cases[i][formula.Class].Low), a.cases[i][formula.Round] == round
		if open := ever&bit == 0 || isRound && inRound&bit == 0; open && c.Possible(a.cases[i:i+1]) {
			if ever |= bit; isRound {
				inRound |= bit
			}
		}
	}
	return ever, inRound
}

// cases has one for each round, number of attempts and place of a class in that whole cell.
func (s Scenario) cases(whole Scenario, class int, places []place) (cases []formula.Case) {
	const tiny = 1e-300
	var c formula.Case
	for variable := range c {
		c[variable] = formula.Anything
	}
	c[formula.Gain], c[formula.PaperRegret] = formula.Range{Low: tiny, High: math.MaxFloat64}, formula.Range{Low: 0, High: math.MaxFloat64}
	c[formula.Random], c[formula.PaperTarget] = formula.Range{Low: tiny, High: 1 - 0x1p-53}, formula.Range{Low: 0, High: 1}
	c[formula.Queued], c[formula.Capacity] = formula.Range{Low: 1, High: whole.mostQueued()}, formula.Exactly(float64(s.Capacity()))
	c[formula.LastGain], c[formula.LossesInRow], c[formula.Class] = c[formula.Gain], formula.Range{Low: 0, High: math.MaxUint32}, formula.Exactly(float64(class))
	for round := range s.Retransmissions + 1 {
		c[formula.Round], c[formula.RoundsLeft] = formula.Exactly(float64(round)), formula.Exactly(float64(s.Retransmissions-round))
		for attempts := range round + 1 {
			c[formula.Attempts] = formula.Exactly(float64(attempts))
			c[formula.Residual], c[formula.ErrorBudget] = formula.Exactly(s.Threshold()), formula.Exactly(s.TargetBLER)
			if attempts > 0 || s.extended() {
				c[formula.Residual].Low, c[formula.ErrorBudget].High = 0, 1
			}
			if s.extended() {
				c[formula.Residual].High, c[formula.Queued].High = math.MaxFloat64, math.Inf(1)
			}
			for _, p := range places {
				c[formula.Distance], c[formula.PathlossDB], c[formula.User] = p[0], p[1], p[2]
				cases = append(cases, c)
			}
		}
	}
	return cases
}

// typical narrows the cases to packets that were sent in each round, and to the bulk of each
// variable that chance sets. What holds for all of such a case needs no search of its own.
func (s Scenario) typical(cases []formula.Case) []formula.Case {
	typical := slices.DeleteFunc(slices.Clone(cases), func(c formula.Case) bool { return c[formula.Attempts] != c[formula.Round] })
	antennas, spread := float64(max(s.Antennas, 1)), math.Sqrt(s.Load)
	for i := range typical {
		c := &typical[i]
		if math.IsInf(c[formula.PathlossDB].High, 1) {
			at := func(distance float64) float64 {
				return float64(s.PathlossExponent*portable.DBPerNeper*portable.Log(distance)) + s.Pathloss1mDB
			}
			c[formula.PathlossDB] = formula.Range{Low: at(c[formula.Distance].Low) - s.ShadowingDB, High: at(c[formula.Distance].High) + s.ShadowingDB}
		}
		for _, variable := range []int{formula.Distance, formula.PathlossDB, formula.Random, formula.Residual, formula.User} {
			quarter := float64((c[variable].High - c[variable].Low) / 4)
			c[variable] = formula.Range{Low: c[variable].Low + quarter, High: c[variable].High - quarter}
		}
		c[formula.Gain] = formula.Range{Low: antennas / 2, High: 1.5 * antennas}
		c[formula.LastGain], c[formula.LossesInRow] = c[formula.Gain], formula.Exactly(0)
		c[formula.Queued] = formula.Range{Low: max(math.Floor(s.Load-spread), 1), High: math.Ceil(s.Load + spread)}
	}
	return typical
}

// inLastRound parts the cases.
func (a *analysis) inLastRound() (last, earlier []formula.Case) {
	for _, c := range a.cases {
		if c[formula.RoundsLeft].High == 0 {
			last = append(last, c)
		} else {
			earlier = append(earlier, c)
		}
	}
	return last, earlier
}
