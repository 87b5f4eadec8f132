package model

import (
	"cmp"
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/rare"
)

// An aim is what splitting does to sharpen a metric.
type aim struct {
	scores    []int
	chain     float64 // about how many branches follow runs of bad luck through each round
	unbounded bool    // no limit is known to what a phase can add
	even      float64 // down to this probability, every kind of trouble matters
}

var aims = map[string]aim{
	"power_mw":            {scores: []int{cell.ScorePower}, chain: 0.3, unbounded: true},
	"power_near_mw":       {scores: []int{cell.ScoreZonePower}, chain: 0.3, unbounded: true},
	"power_mid_mw":        {scores: []int{cell.ScoreZonePower + 1}, chain: 0.3, unbounded: true},
	"power_far_mw":        {scores: []int{cell.ScoreZonePower + 2}, chain: 0.3, unbounded: true},
	"availability_outage": {scores: []int{cell.ScoreOutage}},
	"drop_rate":           {scores: []int{cell.ScoreDrops}},
	"decode_loss":         {scores: []int{cell.ScoreDecodeLoss}, chain: 1},
	"fade_drop_rate":      {scores: []int{cell.ScoreLastRound}, chain: 1},
	"packet_loss":         {scores: []int{cell.ScoreLoss}, chain: 1},
	"packet_loss_near":    {scores: []int{cell.ScoreZoneLoss}, chain: 1},
	"packet_loss_mid":     {scores: []int{cell.ScoreZoneLoss + 1}, chain: 1},
	"packet_loss_far":     {scores: []int{cell.ScoreZoneLoss + 2}, chain: 1},
	"power_limited_rate":  {scores: []int{cell.ScoreLimited}, chain: 1},
	"per_user":            {scores: []int{cell.ScoreZoneLoss, cell.ScoreZoneLoss + 1, cell.ScoreZoneLoss + 2}, chain: 2},
	"delay_tail":          {scores: []int{cell.ScoreLoss, cell.ScoreWaiting, cell.ScoreLastRound}, chain: 1},
	"power_tail":          {scores: []int{cell.ScorePower}, chain: 1, unbounded: true, even: 1e-10},
	foresight:             {},
}

// foresight is the aim of counting losses before they happen.
const foresight = "foresight"

func (sim *Simulator) foresees(study Study) bool {
	return sim.scenario.HARQ == FiniteIR && slices.Contains(study.Aims, foresight)
}

const defaultDepth = 30

// goal joins a study's aims, leaving out the scores that the scenario cannot have.
// chains says whether runs of bad luck are what some of them are mostly after.
func (sim *Simulator) goal(study Study) (goal rare.Goal, chains bool) {
	names, s := study.Aims, sim.scenario
	if len(names) == 0 {
		names = []string{"power_mw", "availability_outage", "packet_loss"}
	}
	for score := range goal.Depths {
		depth := defaultDepth
		if score == cell.ScoreOutage || score == cell.ScoreDrops {
			depth = cmp.Or(study.Depth, depth)
		}
		goal.Depths[score] = portable.Pow(10, -float64(depth))
	}
	// With known gains, each depth of a fade starts a chain of its own. Measured by
	// variance × time, fewer of them do as well.
	thinning := 1.0
	if sim.foresees(study) {
		thinning = 0.04
	} else if s.HARQ == FiniteIR {
		thinning = 0.1
	}
	for _, name := range names {
		a := aims[name]
		goal.Scores = append(goal.Scores, a.scores...)
		goal.Unbounded, goal.Even = goal.Unbounded || a.unbounded, max(goal.Even, a.even)
		chains = chains || a.chain >= 1
		if s.Load > 0 || s.BurstStart > 0 {
			goal.Chain = max(goal.Chain, thinning*a.chain/max(s.MeanLoad(), 1e-9))
		}
	}
	slices.Sort(goal.Scores)
	goal.Scores = slices.DeleteFunc(slices.Compact(goal.Scores), func(score int) bool {
		return score == cell.ScoreWaiting && s.Retransmissions == 0 || score == cell.ScoreLimited && s.MaxPowerDBm == nil
	})
	return goal, chains
}
