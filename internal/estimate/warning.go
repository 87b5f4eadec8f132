package estimate

import (
	"fmt"
	"slices"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/point/survey"
	"github.com/fivenines/fivenines/internal/stats"
	"github.com/fivenines/fivenines/model"
)

// unsound returns the gravest reason not to trust an interval, whatever the rule.
func (v view) unsound(m metric.Metric, result interval) string {
	const fewReplications = 8
	if m.Has(metric.Undecoded) && !v.is(model.Subset) { // whose counts are weighted
		if failure := selfCheck(v.total()); failure != "" {
			return failure
		}
	}
	switch replications := v.total().Replications; {
	case replications == 1:
		return "one replication gives no interval"
	case replications < fewReplications:
		return "rests on a handful of replications"
	case result.method == MethodImpossible:
		return ""
	}
	return result.doubt
}

// warning adds to that what the rule asked for and did not get.
func (v view) warning(m metric.Metric, result interval) string {
	if reason := v.unsound(m, result); reason != "" || result.method == MethodImpossible {
		return reason
	}
	if v.rule.Scouting {
		return ""
	}
	for _, l := range v.lines {
		switch {
		case underlying(l.metric) != underlying(m):
		case !v.enough(v.series, 1):
			return fmt.Sprintf("fewer than the %d replications that a rule needs", v.leastReplications(v.series))
		case v.unanswerable(l) != "":
			return v.unanswerable(l)
		case l.precision != nil && !v.precise(*l.precision, result):
			return "the precision asked for was not reached" + v.adviceOnLayout(result)
		}
	}
	return ""
}

// adviceOnLayout is for an interval that is wide only because a policy cannot be analysed.
func (v view) adviceOnLayout(result interval) string {
	if v.facts.Opaque && !v.facts.FixedLayout && slices.ContainsFunc(result.vouchers, func(c voucher) bool { return c.basis == Allowed && v.size(c) > result.Value }) {
		return ": this policy might lose packets in a layout that the run has not met. Set layout, or write it in formulas"
	}
	return ""
}

// underlying gives two forms of a metric that share one interval one name.
func underlying(m metric.Metric) string {
	if m.Kind == metric.InDecibels || m.Kind == metric.YearsBetween {
		return m.Of
	}
	return m.Name
}

// selfCheck compares the sampled decoding failures with the sum of their
// probabilities. The first is close to Poisson with the second as its mean.
func selfCheck(total *shard.Row) string {
	// About one false alarm in 1e8 points, with room for pairs that fail together.
	const deviations, dispersion = 6, 1.5
	summed := total.UndecodedExpected
	if own := total.Details[survey.OwnExpected]; own != nil { // under splitting, only the trunk counts failures
		summed = own[0]
	}
	if stats.PoissonAgrees(float64(total.Undecoded)/dispersion, summed/dispersion, deviations) {
		return ""
	}
	return fmt.Sprintf("%s: %d decoding failures were counted where %.4g were expected; do not trust this point",
		Disagreement, total.Undecoded, summed)
}
