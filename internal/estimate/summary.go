package estimate

import (
	"fmt"
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/metric"
)

// Summary returns what is known so far. Its Stop is [StopPartial] until the point is done.
func (t *Tracker) Summary() Summary {
	if t.pilot != nil && !t.Done() && t.units.total.Replications < leastReplications {
		return *t.pilot
	}
	s := Summary{
		Confidence: t.rule.Confidence, Phases: t.units.total.Phases, Packets: t.units.total.Arrived,
		Shards: t.shards, Stop: t.stop,
	}
	if !t.Done() {
		s.Stop = StopPartial
	}
	for _, m := range metric.All {
		e := t.estimate(m.Name)
		for _, r := range t.rule.Require {
			if r.Metric == m.Name {
				e.Verdict = together(e.Verdict, t.verdict(r))
			}
		}
		s.Estimates, s.Verdict = append(s.Estimates, e), together(s.Verdict, e.Verdict)
	}
	return s
}

func (t *Tracker) estimate(name string) Estimate {
	if reason := t.undefined(name); reason != "" {
		return Estimate{Metric: name, Method: MethodUndefined, Warning: reason}
	}
	v := t.viewFor(name, 1).interval(name)
	e := Estimate{Metric: name, Method: v.method, Warning: t.warning(name, v), Value: &v.value}
	if t.impossible(name) {
		e.Method = "cannot_occur"
	}
	if len(t.units.groups) > 1 && v.upper > 0 {
		e.Lower, e.Upper = &v.lower, &v.upper
		if v.stdError > 0 {
			e.StdError = &v.stdError
		}
	}
	if name == metric.PowerDBm {
		return inDecibels(e)
	}
	return e
}

// warning returns the gravest that applies.
func (t *Tracker) warning(name string, v interval) string {
	const fewReplications = 8
	if name == metric.DecodeLoss || name == metric.DecodeLossCounted || name == metric.PacketLoss {
		if failure := selfCheck(&t.units.total); failure != "" {
			return failure
		}
	}
	replications := t.units.total.Replications
	switch {
	case replications == 1:
		return "one replication gives no interval"
	case replications < fewReplications:
		return "rests on a handful of replications"
	case t.impossible(name):
		return ""
	case v.doubt != "":
		return v.doubt
	}
	for _, l := range t.lines() {
		if l.metric == name && replications < leastReplications {
			return fmt.Sprintf("fewer than the %d replications that a rule needs", leastReplications)
		}
	}
	for _, p := range t.rule.Precision {
		if inMilliwatts(p.Metric) == inMilliwatts(name) && !precise(p, v) {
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
func selfCheck(total *sums) string {
	// About one false alarm in 1e8 points, with room for pairs that fail together.
	const deviations, dispersion = 6, 1.5
	counted, expected := float64(total.Undecoded)/dispersion, total.UndecodedExpected/dispersion
	if expected >= gammaQuantile(counted, counted, -deviations) && expected <= gammaQuantile(counted+1, counted+1, deviations) {
		return ""
	}
	return fmt.Sprintf("%s: %d decoding failures were counted where %.4g were expected; do not trust this point",
		Disagreement, total.Undecoded, total.UndecodedExpected)
}

// inDecibels converts an estimate in mW. A limit of 0 mW has no value in dBm.
func inDecibels(e Estimate) Estimate {
	const perNeper = 10 / math.Ln10
	convert := func(power *float64) *float64 {
		if power == nil || *power <= 0 {
			return nil
		}
		return new(perNeper * portable.Log(*power))
	}
	if *e.Value <= 0 {
		return Estimate{Metric: e.Metric, Method: MethodUndefined, Warning: "no power was spent"}
	}
	if e.StdError != nil {
		e.StdError = new(perNeper * *e.StdError / *e.Value)
	}
	e.Value, e.Lower, e.Upper = convert(e.Value), convert(e.Lower), convert(e.Upper)
	if e.Lower == nil && e.Warning == "" {
		e.Warning = "the interval reaches down to 0 mW"
	}
	return e
}
