package estimate

import (
	"cmp"
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/sweep"
)

// Profile is what a comparison needs of one point.
type Profile struct {
	z            float64
	shift        int // of its blocks
	replications int64
	sides        []side
}

// side is one metric of a profile.
type side struct {
	name    string
	missing string // why it has no interval
	interval
	errors []float32 // by block; nil where pairing cannot be trusted
}

// PrepareComparison must come before the first shard, if the point is to have a [Profile].
func (t *Tracker) PrepareComparison() {
	t.compared, t.active.blocks = true, &blocks{}
}

// Profile returns what is known so far.
func (t *Tracker) Profile() *Profile {
	const leastSpread = 5 // groups that make the variance
	v := t.shown()
	p := &Profile{z: t.z, shift: v.blocks.shift, replications: v.total().Replications}
	for _, name := range t.reported() {
		s := side{name: name, missing: v.undefined(name)}
		switch {
		case metric.IsTable(name):
			continue
		case s.missing == "" && len(v.units.groups) < 2:
			s.missing = "one replication gives no interval"
		case s.missing == "":
			if s.interval = v.judging(name).interval(name); v.impossible(name) {
				s.interval = interval{method: MethodImpossible}
			}
			s.doubt = v.unsound(name, s.interval)
			// The worst user and the share of users are no ratios of the sums they derive from.
			m, _ := metric.Named(name)
			if q := quantityOf(name); !m.NeedsLayout && v.fit(q).value > 0 && v.fit(q).spreadOver >= leastSpread {
				s.errors = v.blocks.errors(q, v.fit(q), v.total())
			}
		}
		p.sides = append(p.sides, s)
	}
	return p
}

// ForComparison adds to a rule what each of two points must reach for their ratios
// to be that sharp, even if their shared random numbers do not help.
func ForComparison(rule sweep.Rule, ratios []sweep.Precision) sweep.Rule {
	const twoErrors = 1.5 // √2, and some room
	rule.Precision = slices.Clone(rule.Precision)
	for _, p := range ratios {
		p.Relative = -portable.Expm1(-portable.Log(1+p.Relative) / twoErrors)
		rule.Precision = append(rule.Precision, p)
	}
	return rule
}

// Compare returns a point's metrics over those of its baseline, and for power_dbm
// the difference in dB.
func Compare(point, baseline *Profile, wanted []sweep.Precision) (ratios []Estimate) {
	for i, top := range point.sides {
		bottom := baseline.sides[i]
		e := Estimate{Metric: top.name, Method: MethodUndefined, Warning: cmp.Or(top.missing, bottom.missing)}
		if e.Warning == "" {
			e = ratioOf(top, bottom, point.z, correlation(point, baseline, i))
		}
		if slices.ContainsFunc(wanted, func(p sweep.Precision) bool {
			return inMilliwatts(p.Metric) == inMilliwatts(e.Metric) && e.Warning == "" && *e.Upper > (1+p.Relative)**e.Value
		}) {
			e.Warning = "the precision asked for was not reached"
		}
		if e.Metric == metric.PowerDBm && e.Value != nil {
			e = inDecibels(e)
		}
		ratios = append(ratios, e)
	}
	return ratios
}

// ratioOf adds the arms of the two intervals in quadrature, on a log scale (Zou and
// Donner). Only what sampling explains of an arm can cancel: not its room for the unseen.
func ratioOf(top, bottom side, z, correlation float64) Estimate {
	e := Estimate{Metric: top.name, Method: "independent", Warning: top.doubt}
	if e.Warning == "" && bottom.doubt != "" {
		e.Warning = "the baseline: " + bottom.doubt
	}
	switch {
	case bottom.value == 0:
		e.Method, e.Warning = MethodUndefined, "the baseline's estimate is 0"
		if top.lower > 0 && bottom.upper > 0 && bottom.doubt == "" {
			e.Lower = new(top.lower / bottom.upper)
		}
		return e
	case bottom.lower == 0:
		e.Value, e.Lower = new(top.value/bottom.value), new(top.lower/bottom.upper)
		e.Warning = cmp.Or(e.Warning, "the baseline's interval reaches down to 0")
		return e
	case top.value == 0:
		e.Value, e.Lower, e.Upper = new(0.0), new(0.0), new(top.upper/bottom.lower)
		return e
	case correlation != 0:
		e.Method = "paired"
	}
	a, b := top.stdError/top.value, bottom.stdError/bottom.value
	combined := func(up, down, spreadUp, spreadDown float64) float64 {
		shared := float64(2 * correlation * min(up, spreadUp) * min(down, spreadDown))
		return math.Sqrt(max(float64(up*up)+float64(down*down)-shared, 0))
	}
	arm := func(over, under side, spreadOver, spreadUnder float64) float64 {
		return combined(portable.Log(over.upper/over.value), portable.Log(under.value/under.lower), z*spreadOver, z*spreadUnder)
	}
	value := top.value / bottom.value
	e.Value, e.Lower, e.Upper = &value, new(0.0), new(value*portable.Exp(arm(top, bottom, a, b)))
	if top.lower > 0 {
		*e.Lower = value * portable.Exp(-arm(bottom, top, b, a))
	}
	if relative := combined(a, b, a, b); relative > 0 {
		e.StdError = new(value * relative)
	}
	return e
}

// correlation is that of two points' errors in one metric, from the replications that
// both have. It is 0 unless it stands out, and a helpful one is taken at less than it looks.
func correlation(a, b *Profile, metric int) float64 {
	const leastPairs, standsOut, most = 12, 2, 0.995
	shift := max(a.shift, b.shift)
	pairs := int(min(a.replications, b.replications) >> shift)
	coarse := func(p *Profile) []float64 {
		errors := make([]float64, pairs)
		for i, e := range p.sides[metric].errors {
			if i >>= shift - p.shift; i < pairs {
				errors[i] += float64(e)
			}
		}
		return errors
	}
	var xx, yy, xy, filled float64
	y := coarse(b)
	for i, x := range coarse(a) {
		if xx, yy, xy = xx+float64(x*x), yy+float64(y[i]*y[i]), xy+float64(x*y[i]); x != 0 && y[i] != 0 {
			filled++
		}
	}
	if filled < leastPairs {
		return 0
	}
	r := max(min(xy/math.Sqrt(xx*yy), most), -most)
	fisher, stdError := float64(portable.Log((1+r)/(1-r))/2), 1/math.Sqrt(filled-3)
	if math.Abs(fisher) < standsOut*stdError {
		return 0
	}
	if fisher > 0 {
		r = 1 - 2/(portable.Exp(2*(fisher-stdError))+1)
	}
	common := float64(min(a.replications, b.replications))
	return r * math.Sqrt(common/float64(max(a.replications, b.replications)))
}
