package rare

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/survey"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/measure"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/rare/splitting"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// mostLead is the most phases of a warm-up that have branches.
const mostLead = 1000

// Splitting runs a cell's replications with weighted branches. It steers by the queue, the
// traffic and chains of setbacks, and by nothing else.
type Splitting struct {
	*Setup
	foresight *measure.Foresight // may be nil
	scattered bool
	crowding  *crowding // may be nil
	share     float64   // the weight of the present layout
	counting  bool      // the trunk is the ordinary trajectory

	trunk, branch   *path
	slots           []slot
	inputs, choices sample.Stream
	plan            splittingPlan
	splitter        *splitting.Splitter

	scores               []score
	values               []float64
	phase, weighted, own *measure.Tally
	backlogs             [len(survey.Backlogs)][]float64
	nearOutages          float64
	sizes                [][]float64 // of each score: for each factor of 4, the phases and their total
}

// NewSplitting takes a cell whose traffic can be forecast, and whose channel has no memory.
// With foresight it counts losses so. scattered says that Place draws the users' distances.
func NewSplitting(setup *Setup, foresight *measure.Foresight, scattered bool) *Splitting {
	s := &Splitting{Setup: setup, foresight: foresight, scattered: scattered, scores: setup.scores()}
	s.trunk, s.branch = &path{Splitting: s, cell: s.newCell()}, &path{Splitting: s, cell: s.newCell()}
	s.phase, s.weighted, s.own = s.newTally(true), s.newTally(!s.wantsUsers()), s.newTally(false)
	if s.sizes, s.share = make([][]float64, len(s.scores)), 1; scattered {
		s.crowding = s.newCrowding()
	}
	return s
}

// Err returns the policy's fault.
func (s *Splitting) Err() error { return cmp.Or(s.trunk.cell.Err(), s.branch.cell.Err()) }

// count adds a phase to the sums, and returns its scores, and then its drops.
func (s *Splitting) count(r *cell.Report, weight float64) []float64 {
	if weight = float64(weight * s.share); weight == 0 { // during the warm-up
		return nil
	}
	s.phase.Reset()
	if s.phase.Add(r, 1); s.foresight != nil {
		s.foresight.Book(r, s.phase, 1)
	}
	if s.weighted.Add(r, weight); s.foresight != nil {
		s.foresight.Book(r, s.weighted, weight)
	}
	if s.phase.InLastRound >= s.plan.near {
		s.nearOutages += weight
	}
	waited, _ := slices.BinarySearchFunc(r.Queue, 0, func(p packet.Packet, _ int) int { return 1 - 2*oneIf(p.Round > 0) })
	for i, packets := range [...]int{int(s.phase.InLastRound), waited} {
		at := min(packets, s.Capacity+1)
		s.backlogs[i] = measure.Reach(s.backlogs[i], at+1)
		s.backlogs[i][at] += weight
	}
	s.values = s.values[:0]
	for i := range s.scores {
		value := s.scores[i].read(s.phase)
		if s.values = append(s.values, value); value > 0 && s.splitter != nil {
			_, exponent := math.Frexp(value / max(s.plan.means[i], 1e-60))
			at := 2 * min(max(exponent/2, 0), 100)
			s.sizes[i] = measure.Reach(s.sizes[i], at+2)
			s.sizes[i][at] += weight
			s.sizes[i][at+1] += float64(weight * value)
		}
	}
	s.values = append(s.values, s.phase.Dropped)
	return s.values
}

// begin starts a replication's paths, and takes the trunk through that many phases.
func (s *Splitting) begin(ctx context.Context, seed, number uint64, phases int) {
	trunk := s.trunk.cell
	trunk.Empty()
	trunk.Sampler.Use(nil, 0)
	s.restart(s.trunk, seed, number, forTrunk)
	s.restart(s.branch, seed, number, forBranches)
	s.inputs.Restart(seed, number, forInputs)
	s.choices.Restart(seed, number, forChoices)
	trunk.Run(ctx, phases, nil)
	s.trunk.histories = s.trunk.histories[:0]
	for _, p := range trunk.Waiting() {
		s.trunk.histories = append(s.trunk.histories, history{1, p.Round - uint8(p.Attempts())})
	}
	trunk.Sampler.Use(&s.trunk.proposal, proposedSites)
	s.branch.cell.Sampler.Use(&s.branch.proposal, proposedSites)
}

func (s *Splitting) restart(p *path, seed, number, purpose uint64) {
	const ofTheProposal = 200
	p.cell.Sampler.Restart(seed, number, purpose)
	p.proposal.stream.Restart(seed, number, purpose+ofTheProposal)
}

// Replicate runs a replication, after [Splitting.Follow]. Its result is valid until the next.
// keep is given the tally of the ordinary trajectory, while the users are where they were for it.
func (s *Splitting) Replicate(ctx context.Context, seed, number uint64, keep func(own *measure.Tally), add Lists) Result {
	// Numbered from the other end, so that these replications are independent of the
	// plain ones on which the choice of estimator may rest.
	number = ^number
	s.Place(seed, number)
	s.resetSums()
	s.splitter.Steps = 0
	s.runLayout(ctx, seed, number, true, add)
	result := Result{Weighted: s.weighted, Phases: int64(s.Measured)}
	if keep(s.own); s.crowding != nil {
		sampler := s.trunk.cell.Sampler
		s.crowding.stream.Restart(seed, number, forCrowd)
		sampler.RestartLayout(seed, number, forCrowd+1)
		sampler.Use(s.crowding, sample.SitesOf(sample.Place))
		s.Users.Redraw(sampler)
		s.runLayout(ctx, seed, number, false, add)
	}
	for i, name := range survey.Backlogs {
		add(name, s.backlogs[i]...)
	}
	add(survey.OwnExpected, s.own.UndecodedExpected)
	for i, score := range s.scores {
		if !metric.IsTable(score.aim.Name) {
			add(survey.Sizes+score.aim.Name, s.sizes[i]...)
		}
	}
	result.MorePhases, result.NearOutages = s.splitter.Steps, s.nearOutages
	return result
}

func (s *Splitting) runLayout(ctx context.Context, seed, number uint64, natural bool, add Lists) {
	lead, share := min(s.WarmUp, mostLead), 1.0
	if s.crowding != nil {
		share = s.crowding.share(s.Users)
	}
	// What the controls measure shows in the scores some phases later.
	lag := min(int(s.LastRound())+2, lead)
	s.begin(ctx, seed, number, s.WarmUp-lead)
	s.splitter.Begin()
	s.share, s.counting = 0, false
	for phase := 0; phase < lead+s.Measured && ctx.Err() == nil && s.Err() == nil; phase++ {
		if phase == lead {
			s.restart(s.trunk, seed, number, forMeasuring)
			s.inputs.Restart(seed, number, forMeasuring+forInputs)
			s.share, s.counting = share, natural
		}
		if phase == lead-lag {
			s.splitter.Controls = splitting.Controls{}
		}
		if s.splitter.Step(); phase+1 == lead-lag+s.Measured {
			s.addControls(share, add)
		}
	}
}

func (s *Splitting) resetSums() {
	s.weighted.Reset()
	s.own.Reset()
	s.nearOutages = 0
	for i := range s.backlogs {
		s.backlogs[i] = s.backlogs[i][:0]
	}
	for i := range s.sizes {
		s.sizes[i] = s.sizes[i][:0]
	}
}

func (s *Splitting) addControls(share float64, add Lists) {
	controls := slices.Clone(s.splitter.Controls[:])
	if s.scattered {
		moments := s.Users.Moments()
		controls = append(controls, moments[:]...)
	}
	for i := range controls {
		controls[i] = float64(controls[i] * share)
	}
	add(survey.Controls, controls...)
}
