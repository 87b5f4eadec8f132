package estimate

import (
	"fmt"
	"strings"

	"github.com/fivenines/fivenines/internal/point/metric"
)

// unsound returns the gravest reason not to trust an interval, whatever the rule.
func (v view) unsound(name string, result interval) string {
	const fewReplications = 8
	if strings.Contains(name, "_loss") || name == metric.PerUser || name == metric.DelayTail || name == metric.UsersSatisfied {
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
func (v view) warning(name string, result interval) string {
	if reason := v.unsound(name, result); reason != "" || result.method == MethodImpossible {
		return reason
	}
	for _, l := range v.lines {
		switch {
		case inMilliwatts(l.metric) != inMilliwatts(name):
		case !v.enough(v.series, 1):
			return fmt.Sprintf("fewer than the %d replications that a rule needs", v.leastReplications(v.series))
		case v.unanswerable(l) != "":
			return v.unanswerable(l)
		case l.precision != nil && !v.precise(*l.precision, result):
			return "the precision asked for was not reached"
		}
	}
	return ""
}

// inMilliwatts gives the two forms of power, which share one interval, one name.
func inMilliwatts(name string) string {
	if name == metric.PowerDBm {
		return metric.PowerMW
	}
	return name
}

// selfCheck compares the sampled decoding failures with the sum of their
// probabilities. The first is close to Poisson with the second as its mean.
func selfCheck(total *row) string {
	// About one false alarm in 1e8 points, with room for pairs that fail together.
	const deviations, dispersion = 6, 1.5
	summed := total.UndecodedExpected
	if own := total.Details["own_expected"]; own != nil { // under splitting, only the trunk counts failures
		summed = own[0]
	}
	counted, expected := float64(total.Undecoded)/dispersion, summed/dispersion
	if expected >= gammaQuantile(counted, counted, -deviations) && expected <= gammaQuantile(counted+1, counted+1, deviations) {
		return ""
	}
	return fmt.Sprintf("%s: %d decoding failures were counted where %.4g were expected; do not trust this point",
		Disagreement, total.Undecoded, summed)
}
