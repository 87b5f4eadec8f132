package estimate

import (
	"cmp"
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/stats"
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
	name, class string
	missing     string // why it has no interval
	interval
	errors []float32 // by block; nil where pairing cannot be trusted
}

// PrepareComparison must come before the first shard, if the point is to have a [Profile].
func (t *Tracker) PrepareComparison() {
	t.compared, t.main.blocks = true, &blocks{}
}

// Profile returns what is known so far.
func (t *Tracker) Profile() *Profile {
	v := t.view(t.main, 1)
	p := &Profile{z: t.z, shift: v.blocks.shift, replications: v.total().Replications}
	for _, m := range t.reported() {
		if !metric.IsTable(m.Name) {
			p.sides = append(p.sides, v.sideOf(m, ""))
		}
	}
	t.classMetrics(func(class string, m metric.Metric) { p.sides = append(p.sides, v.sideOf(m, class)) })
	return p
}

func (v view) sideOf(m metric.Metric, class string) side {
	const leastSpread = 5 // batches that make the variance
	s := side{class: class, missing: v.undefined(m)}
	if s.name, _ = metric.SplitClass(m.Name); s.missing == "" && len(v.batches.rows) < 2 {
		s.missing = "one replication gives no interval"
	}
	if s.missing != "" {
		return s
	}
	if s.interval = v.judging(m).interval(m); s.method == MethodImpossible {
		s.Interval = stats.Interval{}
	} else if m.Kind == metric.YearsBetween { // as failures a year
		s.Interval = s.Times(1 / v.yearsForEach(m))
	}
	q := s.of
	s.doubt, s.of, s.vouchers = v.unsound(m, s.interval), quantity{}, nil
	// The worst user and the share of users are no ratios of the sums they derive from.
	if !m.NeedsLayout && v.fit(q).Value > 0 && v.fit(q).SpreadOver >= leastSpread {
		s.errors = v.fit(q).Errors(v.sample(q, v.blocks.sums))
	}
	return s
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
			return p.Class == top.class && underlying(define(p.Metric)) == underlying(define(e.Metric)) && e.Warning == "" && *e.Upper > (1+p.Relative)**e.Value
		}) {
			e.Warning = "the precision asked for was not reached"
		}
		if define(e.Metric).Kind == metric.InDecibels && e.Value != nil {
			e = inDecibels(e)
		}
		if define(e.Metric).Kind == metric.YearsBetween {
			e = inverted(e, 1)
		}
		e.Class = top.class
		ratios = append(ratios, e)
	}
	return ratios
}

func ratioOf(top, bottom side, z, correlation float64) Estimate {
	e := Estimate{Metric: top.name, Method: "independent", Warning: top.doubt}
	if e.Warning == "" && bottom.doubt != "" {
		e.Warning = "the baseline: " + bottom.doubt
	}
	switch {
	case bottom.Value == 0:
		e.Method, e.Warning = MethodUndefined, "the baseline's estimate is 0"
		if top.Lower > 0 && bottom.Upper > 0 && bottom.doubt == "" {
			e.Lower = new(top.Lower / bottom.Upper)
		}
		return e
	case bottom.Lower == 0:
		e.Value, e.Lower = new(top.Value/bottom.Value), new(top.Lower/bottom.Upper)
		e.Warning = cmp.Or(e.Warning, "the baseline's interval reaches down to 0")
		return e
	case top.Value == 0:
		e.Value, e.Lower, e.Upper = new(0.0), new(0.0), new(top.Upper/bottom.Lower)
		return e
	case correlation != 0:
		e.Method = "paired"
	}
	v := stats.Quotient(top.Interval, bottom.Interval, z, correlation)
	if e.Value, e.Lower, e.Upper = &v.Value, &v.Lower, &v.Upper; v.StdError > 0 {
		e.StdError = &v.StdError
	}
	return e
}

// correlation is that of two points' errors in one metric, from the replications that both have.
func correlation(a, b *Profile, metric int) float64 {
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
	r := stats.Correlation(coarse(a), coarse(b))
	common := float64(min(a.replications, b.replications))
	return r * math.Sqrt(common/float64(max(a.replications, b.replications)))
}
