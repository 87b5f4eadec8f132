package estimate

import (
	"math"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/stats"
	"github.com/fivenines/fivenines/model"
)

// view is a series as seen at one quantile, as it is or as it would be after
// growing by some factor.
type view struct {
	*Tracker
	*series
	z      float64
	growth float64
}

func (t *Tracker) view(s *series, growth float64) view { return view{t, s, t.z, growth} }

func (v view) at(z float64) view {
	v.z = z
	return v
}

// fit distrusts a low variance where a rule would stop on it, and more under the estimators of
// rare events, whose replications have heavy tails: a run that missed the tail looks the most precise.
func (v view) fit(q quantity) stats.Fit {
	f := v.fitOf(q).Grown(v.growth)
	if !v.is(model.Plain) {
		f.Caution = 2
	} else if len(v.lines) > 0 {
		f.Caution = 1
	}
	if len(v.lines) > 0 {
		f.Earliness = math.Sqrt(max(float64(v.usualReplications())/(float64(v.total().Replications)*v.growth), 1))
	}
	return f
}

// interval returns a defined metric that is not a table. One in decibels is still in mW.
func (v view) interval(m metric.Metric) interval {
	switch m.Kind {
	case metric.WorstUser:
		return v.worstUser()
	case metric.SatisfiedUsers:
		return v.usersSatisfied()
	}
	if m.Kind == metric.TimesRate && len(v.scenario.Classes) > 1 {
		return v.bitsASymbol()
	}
	result := v.measure(quantityOf(m))
	result.Interval = result.Times(v.unitOf(m))
	return result
}

// unitOf is what one of its quantity's units is in a metric's.
func (v view) unitOf(m metric.Metric) float64 {
	switch {
	case m.Has(metric.Spent):
		return v.facts.Milliwatts
	case m.Kind == metric.TimesRate:
		return v.facts.Rate
	}
	return 1
}

// bitsASymbol weighs each class's packets by its own rate.
func (v view) bitsASymbol() interval {
	q, fastest := quantityOf(define(metric.SlotUtilization)), 0.0
	for _, c := range v.scenario.Classes {
		fastest = max(fastest, c.Rate)
	}
	q.key, q.Top = metric.SpectralEfficiency, nil
	for i, c := range v.scenario.Classes {
		q.Top, q.factors = append(q.Top, metric.Sum{Name: "decoded", Class: i + 1}), append(q.factors, c.Rate/fastest)
	}
	result := v.measure(q)
	result.Interval = result.Times(fastest)
	return result
}

// measure is the interval of a quantity, within the range of its kind.
func (v view) measure(q quantity) interval {
	result := v.account(q)
	switch q.kind {
	case metric.PerBlock:
		result.Interval = result.AtMost(v.facts.PerBlock)
	case metric.PerRound:
		result.Interval = result.AtMost(float64(v.facts.Rounds))
		result.Lower = min(max(result.Lower, 1), result.Value)
	case metric.Cost:
		if result.Value == 0 { // as in a zone whose packets are all dropped
			result.doubt = "no packet was sent, so nothing says what one would cost"
		}
	}
	if !v.settling.Settled {
		result.doubt, result.blind = unsettledDoubt, true
	}
	return result
}

const unsettledDoubt = "the queue does not settle in any time that can be simulated: a cell that starts with a backlog keeps it, " +
	"and this is one that started empty"
