package rare

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/survey"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/decode"
	"github.com/fivenines/fivenines/model/internal/measure"
	"github.com/fivenines/fivenines/model/internal/rare/flat"
	"github.com/fivenines/fivenines/model/internal/rare/subset"
	"github.com/fivenines/fivenines/model/internal/sample"
	"github.com/fivenines/fivenines/model/internal/traffic"
)

// Subset runs a cell's replications by subset simulation, which can move any random number.
type Subset struct {
	*Setup
	Randomness
	cell        *cell.Cell
	scene       scene
	scores      []score
	watches     []watch
	search      *subset.Search
	ladder      subset.Ladder
	checkpoints [checkpointCount]checkpoint
	stretchEnds []int
	seldomDue   []int // classes
	clock       traffic.Clocked

	weighted  *measure.Tally
	witnesses witnesses
	watcher   func(*scene) // of a replay
}

// NewSubset takes a cell whose users are placed, if their layout is fixed.
func NewSubset(setup *Setup, r Randomness) *Subset {
	s := &Subset{Setup: setup, Randomness: r, cell: setup.newCell(), scores: setup.scores(), weighted: setup.newTally(!setup.wantsUsers())}
	s.cell.SetDetail(decode.Full)
	s.scene = scene{first: s.WarmUp + 1, last: s.WarmUp + s.Measured, leans: make([]sample.Lean, s.WarmUp+s.Measured+1)}
	s.scene.powers = slices.ContainsFunc(s.scores, func(sc score) bool { return sc.Has(metric.Spent, metric.Strong) })
	s.lineUp()
	s.watches = s.newWatches()
	s.stretchEnds = s.newStretchEnds()
	if clock, has := s.cell.Traffic.(traffic.Clocked); has {
		s.seldomDue, s.clock = s.seldomPeriodic(), clock
	}
	system := subset.System{NewEpisode: s.newEpisode, Phases: s.scene.last, Rounds: int(s.LastRound()) + 1, Classes: len(s.Links), Copies: len(s.stretchEnds) > 0}
	if s.GrantFree {
		system.Blocks = s.Blocks
	}
	for _, w := range s.watches {
		system.Routes = append(system.Routes, w.Route)
	}
	s.search = subset.New(system)
	return s
}

// Err returns the policy's fault in an ordinary episode. One that only the search leads to
// is left out, and allowed for.
func (s *Subset) Err() error {
	if s.search.Faulty {
		return s.cell.Err()
	}
	return nil
}

func (s *Subset) begin(ctx context.Context, seed, number, purpose uint64) {
	s.search.Stopped = func() bool { return ctx.Err() != nil }
	s.search.Noise.Restart(seed, number, purpose)
}

// Replicate runs a replication of that many episodes, after [Subset.Follow]. Its sums are those
// of as many phases, and valid until the next.
func (s *Subset) Replicate(ctx context.Context, seed, number uint64, size int, add Lists) Result {
	s.begin(ctx, seed, number, forEpisodes)
	s.weighted.Reset()
	episodes, ordinary := s.search.Replicate(&s.ladder, size)
	add(survey.Ordinary, float64(ordinary))
	return Result{Weighted: s.weighted, Phases: int64(size), MorePhases: int64(episodes * s.scene.last)}
}

// Follow takes the plan that a pilot added.
func (s *Subset) Follow(plan []float64) error {
	list := flat.Read(plan)
	s.ladder = s.search.ReadLadder(list)
	return list.Err()
}

// Pilot climbs every route until nothing that matters can be left. It adds nothing if ctx
// ends or the policy fails.
func (s *Subset) Pilot(ctx context.Context, seed uint64, add Lists) {
	// The episodes for each route and stage trade time against the chance of missing a turn.
	const affordable, fewest, most = 2e6, 64, 400
	// Long alarms double the routes, and the pilot must weigh the two halves against each other.
	const withAlarms = 3
	// An opaque policy's trouble can only be allowed for, by the number of ordinary episodes.
	const opaqueRoots = 0.5
	s.begin(ctx, seed, 0, forPilot)
	packets := s.Load + float64(4*math.Sqrt(s.Load)) + float64(s.Capacity)
	var scores []subset.Score
	for _, sc := range s.scores {
		largest := float64(packets * float64(s.Measured))
		if s.isEmpty(sc.Group) {
			largest = 0
		} else if sc.aim.Kind == metric.Cost {
			largest = math.Inf(1)
		}
		scores = append(scores, subset.Score{Largest: largest, Least: s.least(sc)})
	}
	work := float64(float64(s.scene.last)*s.work(max(s.Load, 1))) + float64(len(s.Users.Zone))
	effort := int(min(max(affordable/work, fewest), most))
	if s.Alarms && !s.Brief {
		effort *= withAlarms
	}
	found := s.search.Calibrate(scores, effort)
	if found != nil && slices.Max(found.Means) == 0 { // its few chains may all have taken a wrong turn
		found = found.Or(s.search.Calibrate(scores, effort))
	}
	if found == nil {
		return
	}
	if s.Opaque {
		found.Widen(opaqueRoots)
	}
	var list flat.List
	found.Write(&list)
	add(survey.Plan, list.Values...)
	s.survey(found).Write(add)
}

func (s *Subset) survey(found *subset.Findings) *survey.Survey {
	out := &survey.Survey{Size: found.Size, Unreached: found.Refused, Stronger: 1, Aims: map[string]*survey.Aim{}}
	for i, sc := range s.scores {
		if out.Aims[sc.aim.Name] == nil {
			heaviness := found.Heaviness(i)
			out.Aims[sc.aim.Name] = &survey.Aim{
				Mean: found.Means[i] / float64(s.Measured), Larger: found.Larger(i), Found: found.Means[i] > 0,
				NoVariance: heaviness >= subset.NoVariance, NoMean: heaviness == subset.NoMean,
			}
		} else {
			out.Aims[sc.aim.Name].Mean = 0
		}
	}
	for route, w := range s.watches {
		switch {
		case w.kind == congestion:
			out.Congestion += found.Unreached[route]
		case w.observe != nil && w.needsRun:
			out.Unreached += min(found.Unreached[route], s.unreachedRun(found))
		case w.OfFate && found.Unreached[route] == 0 && s.countedNoLoss(found): // it got to a last round, but to no loss there
			_, mass := found.Reach(route)
			out.Unreached += mass
		case w.observe != nil:
			out.Unreached += found.Unreached[route]
		}
		if level, mass := found.Reach(route); w.kind == strength && level > 0 && mass < out.Stronger {
			out.StrongestDBm, out.Stronger = float64(portable.DBPerNeper*portable.Log(level))+s.NoiseDBm, mass
		}
		if w.kind >= passing && !w.frequency.isCommon() || !s.Splits {
			s.addUnsteered(out, found, route)
		}
	}
	return out
}

// countedNoLoss reports whether losses are wanted, have no risk to show for them, and never came about.
func (s *Subset) countedNoLoss(found *subset.Findings) bool {
	return (s.Counts || s.Lingers) && slices.Max(found.Means) == 0 && slices.ContainsFunc(s.scores, func(sc score) bool { return sc.Has(metric.Undecoded) })
}

// unreachedRun bounds the probability of any run of losses that the pilot never met, by how far the
// routes of runs got. A condition on a run has no margin of its own between one loss and the next.
func (s *Subset) unreachedRun(found *subset.Findings) (most float64) {
	for route, w := range s.watches {
		if level, mass := found.Reach(route); w.runLength > 0 && w.then < 0 && (level < float64(w.runLength) || w.runLength == s.Runs) {
			most = max(most, mass)
		}
	}
	return cmp.Or(most, 1)
}

// addUnsteered notes how much of each mean lies far along a route, beyond what chance would put there.
func (s *Subset) addUnsteered(out *survey.Survey, found *subset.Findings, route int) {
	const byChance, telling = 2, 1e-4
	w, farthest := s.watches[route], math.Inf(1)
	if w.then >= 0 { // from its goal on, splitting would find the way
		farthest = w.Goal
	}
	found.Tail(route, farthest, func(mass float64, shares []float64) {
		_, exponent := math.Frexp(mass)
		for i, share := range shares {
			aim := out.Aims[s.scores[i].aim.Name]
			classes := &aim.Passing
			if w.kind == lasting {
				classes = &aim.Lasting
			}
			if excess := share - float64(byChance*mass); excess > telling {
				*classes = measure.Reach(*classes, 1-exponent)
				for class, other := range slices.Backward((*classes)[:max(1-exponent, 0)]) {
					(*classes)[class] = max(other, excess)
				}
			}
		}
	})
}
