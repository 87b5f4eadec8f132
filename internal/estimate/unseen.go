package estimate

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model"
)

// This file is about the events that a run has not seen. There are three ways to
// account for them: splitting looks for them, a survey measures them, or a bound
// that is certain leaves room for them. Where none applies, the estimate says so.

const (
	// enoughEvents is the least effective number of weighted events whose spread
	// says anything of the weights that have not been seen.
	enoughEvents = 10
	// eventsInPassing is that number where splitting was after something else.
	eventsInPassing = 40
	alarmsToSee     = 30
)

// aimsAt reports whether splitting looks for a quantity's events, and whether it
// does so in full.
func (t *Tracker) aimsAt(q quantity) (looks, fully bool) {
	for i, aim := range q.aims {
		if slices.Contains(t.aims, aim) {
			return true, i == 0
		}
	}
	return false, false
}

// found reports whether this series has looked for a quantity's events, and met enough.
func (v view) found(q quantity, f fit) bool {
	looks, fully := v.aimsAt(q)
	return v.splits() && looks && (f.events() >= eventsInPassing || fully && f.events() >= enoughEvents)
}

// surveyed gives a counted mean the room that the survey found it to need. ok is
// false without a survey that looked.
func (v view) surveyed(q quantity, method string) (result interval, ok bool) {
	if _, fully := v.aimsAt(q); v.splits() || v.split == nil || !v.surveyIsOver() || q.sizes == "" || v.hidden() != "" ||
		!fully && (q.sizes != "power_sizes" || !slices.Contains(v.aims, metric.PowerMW)) {
		return interval{}, false
	}
	const (
		rarePhases = 0.01
		leastBurst = 3
		// The survey's own error, for events at the edge of what it resolves.
		surveyError = 2
	)
	f, survey := v.fit(q), v.split.total()
	counted, burst := float64(float64(v.total().Phases)*v.growth), max(v.outageBurst(), leastBurst)
	var missed, variance float64
	for class := range slices.Chunk(survey.Details[q.sizes], 2) {
		if len(class) < 2 || class[0] <= 0 {
			continue
		}
		rate, size := class[0]/float64(survey.Phases), class[1]/class[0]/f.bottom
		expected := float64(rate * counted)
		missed += float64(size * min(surveyError*expected, unseen(v.z, burst)))
		if expected > 1 && rate < rarePhases {
			variance += float64(expected * size * size)
		}
	}
	f.variance = max(f.variance, variance)
	result = f.mean(v.z, 0, method)
	const negligibleShare = 0.02
	if missed > max(result.upper-result.value, negligibleShare*result.value) {
		result.doubt = "rests on events too rare for counting to have seen"
	}
	result.upper += missed
	return result, result.upper > 0
}

// hidden names what a series that did not look may have missed altogether, because
// it spoils few replications but all through. It is empty if there is no such thing.
func (v view) hidden() string {
	switch {
	case v.facts.HasShadowing:
		return "the rare user in deep shadow"
	case v.fewAlarms():
		return "rare alarms"
	}
	return ""
}

func (v view) fewAlarms() bool {
	return v.facts.AlarmRate > 0 && v.facts.AlarmRate*float64(v.total().Phases)*v.growth < alarmsToSee
}

// orHidden leaves room for such things in a metric that splitting cannot weight, and
// that each packet affected moves by at most span.
func (v view) orHidden(result interval, span float64) interval {
	share := 0.0
	if v.facts.HasOutliers {
		share = unseen(v.z, 1/(float64(v.total().Replications)*v.growth*float64(v.facts.Users)))
	}
	if v.fewAlarms() {
		share += v.facts.AlarmShare
	}
	room := float64(share * span)
	result.lower, result.upper = max(min(result.lower, result.value-room), 0), max(result.upper, result.value+room)
	return result
}

// didNotLook is the doubt of an estimate that nothing vouches for.
func (v view) didNotLook(q quantity, what string) string {
	doubt := "may rest on " + what + ", which this run did not look for"
	switch _, fully := v.aimsAt(q); {
	case v.rule.Estimator == model.Plain && Adapts(v.rule) && fully:
		return doubt + `; leave out estimator = "plain"`
	case !Adapts(v.rule) || !fully:
		return doubt + "; ask for a precision on it"
	}
	return doubt
}

// outageBurst is how many phases of trouble may come together: as many as it takes
// a backlog to clear, for each round that it spans.
func (v view) outageBurst() float64 { return max(v.settling.Memory/float64(v.facts.Rounds), 1) }

// dropBurst is the packets that such a burst may affect.
func (v view) dropBurst() float64 {
	perPhase := math.Sqrt(v.facts.Load)
	if total := v.total(); total.Outages >= enoughEvents {
		perPhase = total.Dropped / total.Outages
	}
	return float64(v.outageBurst() * max(perPhase, 1))
}
