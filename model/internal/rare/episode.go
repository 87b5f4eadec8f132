package rare

import (
	"math"

	"github.com/fivenines/fivenines/model/internal/measure"
	"github.com/fivenines/fivenines/model/internal/rare/subset"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// noValue raises no margin.
var noValue = math.NaN()

// episode is a short replication: a layout, a warm-up, and a few measured phases.
type episode struct {
	*Subset
	tally     *measure.Tally
	margins   []subset.Margin
	tape      *sample.Tape
	sightings []Sighting
	earlier   [][longestRun]sample.Subject // for each of them
	stretches []stretch
}

func (s *Subset) newEpisode() subset.Episode {
	return &episode{
		Subset: s, tally: s.newTally(!s.wantsUsers()), stretches: make([]stretch, len(s.stretchEnds)),
		margins: make([]subset.Margin, len(s.watches)), earlier: make([][longestRun]sample.Subject, len(s.watches)),
	}
}

func (e *episode) Run(tape *sample.Tape, origin subset.Episode, need subset.Need) bool {
	e.cell.Sampler.Use(tape, sample.AllSites)
	if e.Layout {
		e.Users.Redraw(e.cell.Sampler)
	}
	e.cell.Empty()
	e.tally.Reset()
	e.tape, e.sightings = tape, e.sightings[:0]
	e.clearMargins()
	e.scene.fates.reset()
	e.scene.ordinary = !tape.Replays()
	var ran bool
	if before, _ := origin.(*episode); len(e.stretches) > 0 {
		ran = e.runStretches(before, need)
	} else {
		ran = e.runPhases(e.resume(tape)+1, e.scene.last, need)
	}
	if ran {
		e.joinMargins()
	}
	return ran
}

func (e *episode) clearMargins() {
	for i := range e.margins {
		e.margins[i] = subset.Margin{Value: math.Inf(-1), Earlier: e.earlier[i][:0]}
	}
}

// runPhases reports false if the policy fails or the search is stopped.
func (e *episode) runPhases(first, last int, need subset.Need) bool {
	s, tape := &e.scene, e.tape
	for s.phase = first; s.phase <= last; s.phase++ {
		tape.NextPhase()
		if s.Report = e.cell.Advance(); e.cell.Err() != nil || s.phase%phasesPerCancelCheck == 0 && e.search.Stopped() {
			return false
		}
		e.observe()
		if len(e.stretches) == 0 && s.phase+1 == tape.Unchanged() {
			e.save(s.phase, tape.Version(s.phase))
		}
		if e.fallsShort(need) {
			break
		}
	}
	return true
}

// observe takes in the phase that has just ended.
func (e *episode) observe() {
	s, latest := &e.scene, &e.tape.Latest
	if s.leans[s.phase] = *latest; !e.Splits && !e.Alarms { // other traffic may come by alarms of its own
		s.leans[s.phase].MoreArrivals = max(latest.MoreArrivals, latest.Alarm)
	}
	for _, class := range e.seldomDue {
		lean := &s.leans[s.phase]
		lean.MoreOfClass[class] = e.clock.Nearness(class)
		lean.MoreArrivals = max(lean.MoreArrivals, lean.MoreOfClass[class])
	}
	if e.Lingers {
		e.countFirstAttempts()
	}
	if s.fates.note(s); s.phase >= s.first {
		e.tally.Add(s.Report, 1)
	}
	if e.Sought != nil && s.phase >= s.first {
		e.sightings = e.Sought.sight(s, e.sightings)
	}
	if e.watcher != nil {
		e.watcher(s)
	}
	watching := s.phase+int(s.LastRound) >= s.first
	for i := range e.watches {
		if w := &e.watches[i]; w.observe != nil && (watching || w.kind == lasting || w.ofAlarm) {
			w.observe(s, &e.margins[i])
		}
	}
}

const phasesPerCancelCheck = 64

// fallsShort reports whether the subject's fate is settled, and has not brought the margin that is needed.
func (e *episode) fallsShort(need subset.Need) bool {
	who, phase := need.Subject, e.scene.phase
	if who == nil || !e.watches[need.Route].OfFate || phase < int(who.Arrival) || need.Level < belowAll+1 {
		return false
	}
	if m := &e.margins[need.Route]; m.Value >= need.Level && m.Subject == *who {
		return false
	}
	waiting := e.cell.Waiting()
	for i := range waiting {
		if p := &waiting[i]; p.Slot == who.Slot && phase+1-int(p.Round) == int(who.Arrival) {
			return p.DecodedIn > 0
		}
	}
	return true
}

// joinMargins lets each goal that was reached go on with the margin that follows it. A watch
// that observes nothing shares the goal of the one before.
func (e *episode) joinMargins() {
	var goal subset.Margin
	for i := range e.watches {
		w, m := &e.watches[i], &e.margins[i]
		if w.observe != nil {
			goal = *m
		}
		if *m = goal; w.then >= 0 && goal.Value >= w.Goal {
			*m = e.margins[w.then]
			m.Passed, m.AtGoal = true, goal.Subject
			m.Value = max(m.Value, float64((m.Value-belowAll)*1e-15), 0) // which keeps the order of those that await
		}
	}
}

func (e *episode) Margins() []subset.Margin { return e.margins }

func (e *episode) Scores(scores []float64) []float64 {
	if e.Sought != nil {
		total := 0.0
		for _, sighting := range e.sightings {
			total += sighting.Size
		}
		return append(scores, total)
	}
	for i := range e.scores {
		scores = append(scores, e.scores[i].read(e.tally))
	}
	return scores
}

func (e *episode) Count(weight float64) {
	weight /= float64(e.Measured)
	e.weighted.Merge(e.tally, weight)
	e.witnesses.offer(e, weight)
}
