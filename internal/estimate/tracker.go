package estimate

import (
	"cmp"
	"slices"

	"github.com/fivenines/fivenines/internal/point/certain"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/point/survey"
	"github.com/fivenines/fivenines/internal/stats"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// Tracker follows one point under one rule. It takes shards in the order that it names
// them, and all that it says is a pure function of those taken so far. It simulates nothing.
type Tracker struct {
	scenario  model.Scenario
	facts     certain.Facts
	rule      sweep.Rule
	lines     []line
	aims      []string
	z         float64
	runWarmUp int // what every warm-up adds for runs of losses
	compared  bool
	rough     bool // it takes no shards, so warm-ups are guesses
	// needsSubset is set where only subset simulation searches all that can matter to the aims.
	needsSubset bool
	fitsATape   bool // or else subset simulation cannot be used

	// Each is nil until it is needed. Those that the results do not come from are surveys:
	// they show how rare and how large the events are that the main one has missed.
	plain, split, subset *series
	main                 *series
	errand               *series // a survey that is under way, or nil
	onlyPilot            bool    // the errand needs no replications
	horizon              int     // 0 until it is asked for
	stop                 StopReason
}

// NewTracker starts on a valid scenario.
func NewTracker(s model.Scenario, rule sweep.Rule) *Tracker { return newTracker(s, rule, false) }

// Foresee is [NewTracker] for telling the cost of a point. It must take no shards.
func Foresee(s model.Scenario, rule sweep.Rule) *Tracker { return newTracker(s, rule, true) }

func newTracker(s model.Scenario, rule sweep.Rule, rough bool) *Tracker {
	t := &Tracker{rough: rough, scenario: s, facts: certain.Of(s), rule: rule, z: stats.NormalQuantile(rule.Confidence)}
	t.lines = t.linesOf(rule)
	if t.aims = t.chooseAims(); t.followsRuns() { // which splitting cannot
		t.facts.Usual, t.facts.Unsteered, t.runWarmUp = false, true, s.RunWarmUp()
	}
	t.fitsATape = s.FitsATape(t.followsRuns())
	t.needsSubset = t.facts.Unsteered || slices.ContainsFunc(t.aims, func(aim string) bool {
		q := quantityOf(define(aim))
		return t.turnsOnLayout(q) && q.kind != metric.Cost // for which splitting crowds the zone
	})
	t.main = t.seriesUnder(t.first())
	return t
}

// seriesUnder returns an estimator's series, and starts it if there is none.
func (t *Tracker) seriesUnder(estimator model.Estimator) *series {
	s := map[model.Estimator]**series{model.Plain: &t.plain, model.Splitting: &t.split, model.Subset: &t.subset}[estimator]
	if *s == nil {
		*s = t.newSeries(estimator)
	}
	return *s
}

// subsetSurvey is what the pilot of subset simulation found, or nil before it has run.
func (t *Tracker) subsetSurvey() *survey.Survey {
	if t.subset == nil {
		return nil
	}
	return t.subset.survey
}

// Adapts reports whether a rule can stop a point before its budget.
func Adapts(rule sweep.Rule) bool { return len(rule.Precision)+len(rule.Require) > 0 && !rule.Scouting }

// Budget is the most phases that a point may measure under one estimator.
func Budget(s model.Scenario, rule sweep.Rule) int64 {
	const withRule, withoutRule, nomaDivisor = 1e8, 1e6, 10 // NOMA's phases cost more
	if rule.Phases > 0 {
		return rule.Phases
	}
	budget := int64(withoutRule)
	if Adapts(rule) {
		budget = withRule
	}
	if s.Capacity() > s.Blocks {
		budget /= nomaDivisor
	}
	return budget
}

// active is the series whose shard comes next.
func (t *Tracker) active() *series { return cmp.Or(t.errand, t.main) }

// Next names the shard that [Tracker.Add] takes next. The method may change, and
// the index then goes on where that method left off.
func (t *Tracker) Next() (method shard.Method, index int) { return t.active().next() }

// Plan is for the Spec of that method's shards.
func (t *Tracker) Plan() []float64 { return t.active().plan }

// Limit is the budget in shards of that method: none at or past it is ever needed.
func (t *Tracker) Limit() int {
	if t.errand != nil || t.main.task != "" { // and none beyond a survey is worth a guess
		return t.Horizon()
	}
	return t.main.limit
}

// Done reports whether the point has stopped.
func (t *Tracker) Done() bool { return t.stop != "" }

// Add takes the rows of the shard that [Tracker.Next] named.
func (t *Tracker) Add(rows []shard.Row) {
	t.addTo(t.active(), rows)
	t.horizon = 0
	if t.errand != nil && t.errandIsOver() {
		t.errand = nil
		for _, s := range []*series{t.plain, t.split, t.subset} {
			if s != nil {
				s.outlook = nil
			}
		}
	}
	if t.errand != nil || t.main.shards == 0 {
		return
	}
	judged, stop := t.main, t.judge()
	if stop == "" || stop == StopBudget {
		t.choose()
	}
	switch {
	case t.errand != nil:
	case t.main == judged:
		t.stop = stop
	default:
		t.stop = t.judge()
	}
}

// judge says why the main series should stop, if it should.
func (t *Tracker) judge() StopReason {
	v := t.view(t.main, 1)
	switch met := v.ruleMet(); {
	case met && slices.ContainsFunc(t.lines, func(l line) bool { return v.unanswerable(l) != "" }):
		return StopUndecidable
	case met && len(t.rule.Precision) > 0:
		return StopPrecision
	case met:
		return StopRequire
	case t.hasNoMean() && t.enough(t.main, 1):
		return StopUndecidable
	case Adapts(t.rule) && !t.main.settling.Settled && t.enough(t.main, 1):
		return StopUnsettled
	case t.main.shards >= t.main.limit:
		return StopBudget
	}
	return ""
}

// hasNoMean reports whether the rule's only unmet lines are about a mean that may be infinite.
func (t *Tracker) hasNoMean() bool {
	v, found := t.view(t.main, 1), t.subsetSurvey()
	return found != nil && Adapts(t.rule) && !slices.ContainsFunc(t.lines, func(l line) bool {
		aim := found.Aims[l.metric.Aim()]
		return (aim == nil || !aim.NoMean) && !v.met(l)
	})
}
