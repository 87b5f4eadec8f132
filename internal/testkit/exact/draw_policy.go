package exact

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// A drawn policy is a plain one with a twist: far in a tail of one variable, or of two at once,
// it holds the packet, or is careless, or spends a great deal.

// edge is 1 beyond a cut. Before it, it falls off by e for each scale, or at once if that is 0.
type edge struct {
	variable   Variable
	sign       float64 // 1 for the upper tail
	cut, scale float64
}

func (e edge) at(p *Packet) float64 {
	switch short := e.sign * (e.cut - p.Has[e.variable]); {
	case short < 0:
		return 1
	case e.scale > 0:
		return math.Exp(-short / e.scale)
	}
	return 0
}

func (e edge) test() string {
	return fmt.Sprintf("%s %s %v", e.variable, map[float64]string{1: ">", -1: "<"}[e.sign], e.cut)
}

func (e edge) formula() string {
	if e.scale == 0 {
		return fmt.Sprintf("(%s ? 1 : 0)", e.test())
	}
	return fmt.Sprintf("exp(min(0, (%s - %v) * %v))", e.variable, e.cut, e.sign/e.scale)
}

func (e edge) cuts() []float64 {
	cuts := []float64{e.cut}
	for _, scales := range geometric(0.125, 1.5, 17) {
		cuts = append(cuts, e.cut-e.sign*scales*e.scale)
	}
	return cuts
}

// drawEdge puts the cut where about that probability lies beyond it.
func (c *Cell) drawEdge(d dice, v Variable, rarity float64, steep bool) edge {
	e := edge{variable: v, sign: pick(d, 1.0, -1)}
	within := func(low, high float64) {
		e.scale = (high - low) * rarity
		e.cut = map[float64]float64{1: high, -1: low}[e.sign] - e.sign*e.scale
	}
	decibels := func(distance float64) float64 { return 10 * c.PathlossExponent * math.Log10(distance) }
	switch v {
	case Distance:
		within(c.MinDistance, c.MaxDistance)
	case PathlossDB:
		if within(decibels(c.MinDistance), decibels(c.MaxDistance)); c.ShadowingDB > 0 {
			z := -distuv.UnitNormal.Quantile(rarity)
			e.cut, e.scale = decibels(c.MinDistance)+e.sign*z*c.ShadowingDB, c.ShadowingDB/(3*z+3)
		}
	case Residual:
		within(0, c.threshold())
	case Gain:
		if e.cut, e.scale = mathext.GammaIncRegCompInv(float64(c.Antennas), rarity), 0.3; e.sign < 0 {
			e.cut = mathext.GammaIncRegInv(float64(c.Antennas), rarity)
			e.scale = e.cut / float64(c.Antennas)
		}
	case Queued:
		e.cut, e.scale = c.queueCut(e.sign, rarity), 0.1
	default:
		within(0, 1)
	}
	if !steep {
		e.scale = 0
	}
	return e
}

// queueCut goes by the arrivals alone.
func (c *Cell) queueCut(sign, rarity float64) float64 {
	law := c.arrivals()[0]
	n, step := len(law)-1, -1
	if sign < 0 {
		n, step = 1, 1
	}
	for beyond := law[n] * float64(n) / c.Load; beyond < rarity && n+step > 0 && n+step < len(law); beyond += law[n] * float64(n) / c.Load {
		n += step
	}
	return float64(n) - sign/2
}

// variables are those on which the solver lets a policy turn in a round.
func (c *Cell) variables(round int, placeMayMatter, roomy bool) []Variable {
	variables := []Variable{Random}
	if placeMayMatter || round == 1 {
		if variables = append(variables, PathlossDB); c.ShadowingDB == 0 {
			variables = append(variables, Distance)
		}
	}
	if c.Retransmissions == 0 || !roomy {
		variables = append(variables, Queued)
	}
	if round == 1 {
		variables = append(variables, Residual)
	}
	if c.HARQ == "finite_ir" {
		variables = append(variables, Gain, Gain)
	}
	return variables
}

// twist is the product of its edges in one round, and 0 in the other.
type twist struct {
	round int
	edges []edge
}

func (t twist) at(p *Packet) float64 {
	if p.Round != t.round {
		return 0
	}
	product := 1.0
	for _, e := range t.edges {
		product *= e.at(p)
	}
	return product
}

func (t twist) join(each func(edge) string, between string) string {
	var parts []string
	for _, e := range t.edges {
		parts = append(parts, each(e))
	}
	return strings.Join(parts, between)
}

func (c *Cell) drawTwist(d dice, round int, variables []Variable, rarity float64, steep bool) twist {
	t, one, other := twist{round: round}, pick(d, variables...), pick(d, variables...)
	if one == other || one <= PathlossDB && other <= PathlossDB || !d.oneIn(3) {
		t.edges = []edge{c.drawEdge(d, one, rarity, steep)}
	} else {
		t.edges = []edge{c.drawEdge(d, one, math.Sqrt(rarity), steep), c.drawEdge(d, other, math.Sqrt(rarity), false)}
	}
	c.Policy.Round, c.Policy.Cuts = round, map[Variable][]float64{}
	for _, e := range t.edges {
		c.Policy.Cuts[e.variable] = e.cuts()
	}
	return t
}

func (c *Cell) drawPolicy(d dice, q Question, setsPower, roomy bool) Case {
	placeMayMatter := (roomy || c.Retransmissions == 0) && !c.Poisson
	round, rarity := d.IntN(c.Retransmissions+1), d.between(1e-11, 1e-4)
	if q == Outage {
		round, rarity = 0, d.between(1e-6, 0.1)
	}
	holds := q != Power && d.oneIn(3) && (round == 0 || roomy)
	t := c.drawTwist(d, round, c.variables(round, placeMayMatter, roomy), rarity, !holds && d.oneIn(2))

	// The twist multiplies the usual error by 1 + careless, or divides it by 1 + dear.
	errors := [2]float64{d.between(1e-4, 0.3), d.between(1e-11, 1e-5)}
	if c.Retransmissions == 0 {
		errors[0] = d.between(1e-12, 1e-6)
	}
	careless, dear := 0.5/errors[round], 0.0
	if q == Power {
		errors = [2]float64{max(errors[0], 1e-6), max(errors[1], 1e-6)}
		careless, dear = 0, min(d.between(0.3, 30)/rarity, 1e10)
	} else if holds {
		careless = 0
	}
	weight := fmt.Sprintf("(round == %d ? %s : 0)", round, t.join(edge.formula, " * "))
	formulas, factor := "priority = round\n", fmt.Sprintf("(1 + %v * %s)", careless+dear, weight)
	if holds {
		formulas, factor = fmt.Sprintf("%ssend = !(round == %d && %s)\n", formulas, round, t.join(edge.test, " && ")), "1"
	}
	scaled := func(p *Packet) float64 { return (1 + careless*t.at(p)) / (1 + dear*t.at(p)) }
	if !setsPower {
		c.Policy.Plan = func(p *Packet) Plan { return Plan{Hold: holds && t.at(p) == 1, Target: errors[p.Round] * scaled(p)} }
		formulas += fmt.Sprintf("target = (round == 0 ? %v : %v) %s %s", errors[0], errors[1], map[bool]string{true: "/", false: "*"}[dear > 0], factor)
		return Case{*c, formulas}
	}

	var levels [2]float64 // in dBm at no path loss
	for i, e := range errors {
		levels[i] = math.Round(c.NoiseDBm + 10*math.Log10(c.threshold()/mathext.GammaIncRegInv(float64(c.Antennas), e)))
	}
	slope, edgeDB := 10.0, 10*c.PathlossExponent*math.Log10(c.MaxDistance)
	if dear == 0 {
		slope = -10 / float64(c.Antennas)
	}
	if placeMayMatter && d.oneIn(4) {
		c.MaxPowerDBm = min(math.Round(levels[c.Retransmissions]+edgeDB+d.between(1, 40)-10), 100)
	}
	c.Policy.Plan = func(p *Packet) Plan {
		return Plan{Hold: holds && t.at(p) == 1, PowerDBm: levels[p.Round] + p.Has[PathlossDB] + slope*math.Log10(1+(careless+dear)*t.at(p))}
	}
	formulas += fmt.Sprintf("power_dbm = (round == 0 ? %v : %v) + pathloss_db + %v * log10(%s)", levels[0], levels[1], slope, factor)
	return Case{*c, formulas}
}
