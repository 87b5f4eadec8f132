package estimate

import (
	"fmt"
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/survey"
	"github.com/fivenines/fivenines/model"
)

// A cause is measured if enough independent events stand behind it, and a search of all the
// randomness that can matter found no rarer, larger ones. Either alone says nothing.

const (
	// enoughEvents is the least effective number of weighted events whose spread
	// says anything of the weights that have not been seen.
	enoughEvents = 10
	// eventsInPassing is that number where the search was after something else.
	eventsInPassing = 40
	// mostEventsOfAnAim sets the share of an aim under which a search may have left something out.
	mostEventsOfAnAim = 1000
	// pilotError is the factor by which a pilot's probabilities may be too low, at the edge of its reach.
	pilotError = 1000
	// These are the same for the shares that a survey by splitting finds, and a pilot of subset simulation.
	surveyError, shareError = 2, 4
	// outOfReach is the probability under which a cost with no limit is not looked for.
	outOfReach = 1e-25
)

var ordinary = metric.Sum{Name: survey.Ordinary}

// covering returns the aim under which the searches meet a quantity's events. It is the
// quantity's own, or else one of which the quantity is a part.
func (t *Tracker) covering(q quantity) (aim metric.Metric, found bool) {
	if q.kind != metric.Share && q.kind != metric.Cost {
		return aim, false
	}
	if slices.Contains(t.aims, q.aim) {
		return define(q.aim), true
	}
	for _, name := range t.aims {
		aim = define(name)
		covers := func(cause metric.Cause) bool {
			// Splitting follows the queue alike for both.
			congestion := !t.needsSubset && (cause == metric.Outage && aim.Has(metric.Dropped) || cause == metric.Dropped && aim.Has(metric.Outage) && t.facts.Room == t.facts.Capacity)
			return aim.Has(cause) && cause != metric.Strong && cause != metric.InRow || congestion
		}
		if (aim.Zone == metric.Anywhere || aim.Zone == q.Zone) && (aim.Class == 0 || aim.Class == q.Class) &&
			!slices.ContainsFunc(q.Causes, func(c metric.Cause) bool { return !covers(c) }) {
			return aim, !t.turnsOnLayout(q) || t.needsSubset || q.kind == metric.Cost
		}
	}
	return aim, false
}

// searched reports whether all the searches that this series needs have been made.
func (v view) searched() bool {
	switch {
	case v.is(model.Subset):
		return true
	case v.needsSubset && v.subsetSurvey() == nil:
		return false
	}
	return v.is(model.Splitting) || !v.facts.Usual || v.split != nil && v.surveyIsOver(v.split)
}

// hasEvents reports whether this series has met enough of a quantity's events, or its survey has.
func (v view) hasEvents(q quantity, cause metric.Cause, whole bool, enough float64) bool {
	has := func(v view) bool {
		part, known := v.part(q, cause)
		if whole {
			part, known = q, true
		}
		return known && v.sum(part.Bottom) > 0 && v.fit(part).Events() >= enough
	}
	return has(v) || v.is(model.Plain) && v.facts.Usual && has(v.view(v.split, 1))
}

func (v view) measured(q quantity, cause metric.Cause) voucher {
	aim, covered := v.covering(q)
	if note := v.tooHeavy(aim); covered && note != "" {
		return voucher{basis: Unaccounted, room: math.Inf(1), note: note}
	}
	if !covered || !v.searched() || v.is(model.Plain) && v.facts.Usual && !v.surveysSizes(aim, q) {
		return unvouched
	}
	enough := float64(eventsInPassing)
	if aim.Name == q.aim {
		enough = enoughEvents
	}
	if cause == metric.Undecoded && v.is(model.Plain) && v.facts.Lingers && v.countedEvents(q) < enoughEvents {
		return unvouched
	}
	// The searches follow chains of setbacks to their end however little they add, and subset
	// simulation every other route too. But only its events show where an opaque policy drops or gives up.
	congestion := cause == metric.Dropped || cause == metric.Outage
	byWhole := !congestion || v.is(model.Subset) || !v.facts.Usual
	if v.facts.Opaque && (cause == metric.Dropped || cause == metric.GivenUp) {
		byWhole = false
	}
	c := voucher{basis: Measured}
	if !v.hasEvents(q, cause, byWhole, enough) {
		c.note = "its events need more than the search reached"
		if c.room = v.beyondReach(q, cause, aim); math.IsInf(c.room, 1) {
			return unvouched
		}
	}
	if aim.Name != q.aim && v.needsSubset {
		// The search spends nothing on what adds little to its aim, though that may be most of a part.
		events := min(max(v.fit(quantityOf(aim)).Events(), 1), mostEventsOfAnAim*v.growth)
		c.step = v.sum(aim.Top...) / v.sum(q.Bottom) / events
	}
	if blind, note := v.blindRoom(q, cause, aim); note != "" {
		c.room, c.note = c.room+blind, note
	}
	if math.IsInf(c.room, 1) {
		c.basis = Unaccounted
	}
	return c
}

// countedEvents is about how many independent losses of a quantity's packets have really come about. Where a
// fade outlasts a packet, a risk is nearly all in the few fades that lose packets, however many the others are.
func (v view) countedEvents(q quantity) float64 {
	counted := quantityOf(define(metric.DecodeLossCounted).OfClass(q.Class))
	if v.sum(counted.Top...) == 0 {
		return 0
	}
	return v.fit(counted).Events() * min(v.sum(q.Top...)/v.sum(counted.Top...), 1)
}

// tooHeavy says so if the search found an aim's tail too heavy for this series.
func (v view) tooHeavy(aim metric.Metric) string {
	surveyed := v.subsetSurvey()
	if surveyed == nil || surveyed.Aims[aim.Name] == nil {
		return ""
	}
	switch found := surveyed.Aims[aim.Name]; {
	case found.NoMean:
		return "its tail is too heavy for a mean: the rarest packets cost so much that the mean may be infinite"
	case found.NoVariance && !v.is(model.Subset):
		return "its tail is too heavy for a variance, so only subset simulation can measure it"
	}
	return ""
}

// perPhase turns a probability of trouble in a phase into the quantity's units.
func (v view) perPhase(q quantity, cause metric.Cause, probability float64) float64 {
	if probability == 0 {
		return 0
	}
	return probability * v.largest(q, cause, 1, true) * float64(v.total().Phases) / v.sum(q.Bottom)
}

// beyondReach bounds a cause that has too few events by an event that it needs, and that a
// search has measured. It is +Inf if there is none.
func (v view) beyondReach(q quantity, cause metric.Cause, aim metric.Metric) float64 {
	room := math.Inf(1)
	congestion := cause == metric.Dropped || cause == metric.Outage
	if v.facts.Opaque && cause != metric.Strong {
		return room
	}
	if found := v.subsetSurvey(); found != nil && aim.Name == q.aim {
		switch {
		case congestion && found.Congestion > 0:
			room = v.perPhase(q, cause, pilotError*found.Congestion)
		case q.Top[0].Onward && float64(q.dBm) >= found.StrongestDBm:
			room = v.perPhase(q, cause, pilotError*found.Stronger)
		case (int(cause) < metric.LossCauses || cause == metric.InRow) && !congestion && found.Unreached > 0 && !found.Aims[aim.Name].Found:
			room = 0 // blindRoom has it
		case v.is(model.Subset) && q.kind == metric.Share && found.Aims[aim.Name].Mean > 0:
			// It has climbed all the way, by stages that each had plenty of events.
			mean := found.Aims[aim.Name].Mean * float64(v.total().Phases) / v.sum(q.Bottom)
			room = pilotError * max(mean, v.fitOf(q).Value)
		}
	}
	if congestion && v.split != nil && !v.is(model.Subset) {
		room = min(room, v.nearCongestion(q, cause))
	}
	return room
}

// nearCongestion bounds drops or outages by the few that splitting has met, or by the phases
// with as long a backlog as it has met often enough. Both need a longer one.
func (v view) nearCongestion(q quantity, cause metric.Cause) float64 {
	// They lie at the edge of its reach, where a few say much less than their interval claims.
	const fewest, caution = 3, 4
	split, room := v.view(v.split, 1).at(v.z), math.Inf(1)
	if v.is(model.Splitting) {
		split = v
	}
	if part, known := split.part(q, cause); known && split.sum(part.Bottom) > 0 {
		if f := split.fit(part); f.Events() >= fewest {
			room = float64(caution*f.Interval(v.z, 0, 0).Upper) - f.Value
		}
	}
	needed := v.facts.Room + 1
	if cause == metric.Outage {
		needed = v.facts.Capacity + 1
	}
	for _, list := range survey.Backlogs {
		for count := min(needed, len(split.total().Details[list])-1); count > 1; count-- {
			near := quantity{Ratio: metric.Ratio{Top: []metric.Sum{{Name: list, Index: count, Onward: true}}, Bottom: phases}, key: fmt.Sprint(list, count)}
			if f := split.fit(near); f.Events() >= fewest {
				room = min(room, v.perPhase(q, cause, caution*f.Interval(v.z, 0, 0).Upper))
				break
			}
		}
	}
	return room
}

// blindRoom is what subset simulation found that the series cannot be expected to see. It comes
// with a note unless it is nothing.
func (v view) blindRoom(q quantity, cause metric.Cause, aim metric.Metric) (room float64, note string) {
	found := v.subsetSurvey()
	if found == nil {
		return 0, ""
	}
	own := found.Aims[aim.Name]
	if own.NoVariance {
		note = "its tail is too heavy for a variance, which does this estimator no harm"
	}
	if unreached := found.Unreached; unreached > outOfReach || unreached > 0 && cause != metric.Spent {
		room, note = v.perPhase(q, cause, pilotError*unreached), "the search did not reach every way through the policy, or the last round"
	}
	if v.is(model.Subset) {
		if starved := v.starvedRoom(q, aim, own.Mean, found.Size); starved > 0 {
			room, note = room+starved, "its replications are too short to reach all that the pilot found"
		}
		return room, note
	}
	const mostShare = 0.5
	replications := float64(v.total().Replications) * v.growth
	passing := replications
	if v.is(model.Plain) && v.facts.Usual {
		passing = v.phases() / max(v.settling.Memory, float64(v.facts.Rounds))
	}
	share := shareError * (survey.Unseen(own.Lasting, replications) + survey.Unseen(own.Passing, passing))
	if share == 0 {
		return room, note
	}
	// The pilot knows the size of that part better than that of the rest, which this series has measured.
	if seen := v.sum(aim.Top...) / float64(v.total().Phases); own.Mean > 0 && seen > 0 {
		share *= own.Mean / seen
	}
	if note = "a search found events too rare for this estimator to have seen"; share > mostShare {
		return math.Inf(1), note
	}
	whole := v.fit(q).Value
	if aim.Name != q.aim {
		whole = v.sum(aim.Top...) / v.sum(q.Bottom)
	}
	return room + whole*share/(1-share), note
}

// starvedRoom is for replications far shorter than the pilot asked for, and that found much less than it did.
// The logarithm of their deepest part then varies so much that nearly all miss it, and they agree on the rest.
func (v view) starvedRoom(q quantity, aim metric.Metric, pilotMean, size float64) float64 {
	const tooShort, disagreement = 4, 2
	shortBy, expected, seen := size/float64(v.method.Episodes), float64(pilotMean*float64(v.total().Phases)), v.sum(aim.Top...)
	if shortBy < tooShort || expected <= disagreement*seen {
		return 0
	}
	variance := portable.Expm1(min(float64(survey.SizedVariance*shortBy), 50))
	doubt := min(max(expected/seen, shareError), pilotError) // what is that hard for them is hard for a pilot too
	return doubt * (expected - float64(disagreement*seen)) / v.sum(q.Bottom) * min(variance/(float64(v.total().Replications)*v.growth), 1)
}
