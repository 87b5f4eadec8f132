package finite

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/channel"
)

const (
	secondGrid gainGrid = 5
	// Rows are spread partly by information and partly by margin, so that they
	// also resolve the narrow band in which a long code turns decodable.
	informationRows = 128
	marginRows      = 448
	marginScale     = 5
	// Neighbouring rows whose SNRs differ by more are on two sides of a jump.
	largestDrift = 0.02
)

// secondTable is the policy of a packet sent once, in the round before its last.
// Its rows run from no information to enough for the target. SNRs and costs are
// in units of the state's last SNR, in which they change slowly from row to row.
type secondTable struct {
	rowsPerInformation float64
	targetMargin       float64
	rows               []secondRow
}

type secondRow struct {
	first    int            // the grid index of best[0]
	best     []scaledAction // other than waiting
	lastSNR  float64
	meanCost float64
}

type scaledAction struct {
	snr    float32
	saving float32 // in later cost, against waiting
}

func newSecondTable(c *code, law *channel.Law, remaining func(State) float64) secondTable {
	sentOnce := func(information float64) *State {
		s, _ := c.After(&State{}, portable.Expm1(information))
		return &s
	}
	enough := portable.Log1p(c.lastSNR(&State{}))
	t := secondTable{informationRows / enough, c.targetMargin, make([]secondRow, informationRows+marginRows+1)}
	var w scratch
	for i := range t.rows {
		s := &State{}
		if i > 0 {
			// The last row stops just short of the target, where there is no choice left.
			position := min(float64(i), float64(len(t.rows))-1.01)
			s = sentOnce(bisect(0, enough, func(u float64) bool { return t.position(sentOnce(u)) >= position }))
		}
		t.rows[i] = newSecondRow(law, c.envelope(s, 1, remaining, &w), c.lastSNR(s), &w)
	}
	return t
}

func newSecondRow(law *channel.Law, hull []action, lastSNR float64, w *scratch) secondRow {
	first, best := secondGrid.tabulate(hull, w)
	row := secondRow{first, make([]scaledAction, len(best)), lastSNR, secondGrid.meanCost(law, first, best) / lastSNR}
	for i, a := range best {
		if a.snr == 0 {
			// Its regret is negative here, which locates the threshold between two rows.
			a = hull[1]
		}
		row.best[i] = scaledAction{float32(a.snr / lastSNR), float32((hull[0].later - a.later) / lastSNR)}
	}
	return row
}

// position returns the row, with a fraction, of a state short of the target.
func (t *secondTable) position(s *State) float64 {
	if s.NeverSent() {
		return 0
	}
	closeness := math.Sqrt(marginScale / (marginScale + math.Abs(t.targetMargin-s.Margin)))
	return float64(s.Information*t.rowsPerInformation) + float64(marginRows*closeness)
}

// neighbours returns the rows on each side of s, the nearer first, and the
// weight of the farther.
func (t *secondTable) neighbours(s *State) (near, far *secondRow, weight float64) {
	position := min(t.position(s), informationRows+marginRows-1e-9)
	nearest := int(position + 0.5)
	return &t.rows[nearest], &t.rows[2*int(position)+1-nearest], math.Abs(position - float64(nearest))
}

// meanCost returns the expected cost from s before the gain is known.
func (t *secondTable) meanCost(s *State) float64 {
	near, far, weight := t.neighbours(s)
	return near.meanCost + float64(weight*(far.meanCost-near.meanCost))
}

// planSecond serves a packet that was sent once and is short of the target.
func (p *Policy) planSecond(s *State, gain float64) Plan {
	t := &p.secondAttempt
	near, far, weight := t.neighbours(s)
	inverse := 1 / gain
	share, regret := near.choose(gain, inverse)
	farShare, farRegret := far.choose(gain, inverse)
	if regret += float64(weight * (farRegret - regret)); regret <= 0 {
		return Plan{Failure: 1}
	}
	last := near.lastSNR + float64(weight*(far.lastSNR-near.lastSNR))
	if end := &t.rows[len(t.rows)-1]; share == 1 || farShare == 1 || near == end || far == end {
		last = p.lastSNR(s) // near the target, an error would leave a crumb for the last round
	}
	if drift := farShare - share; math.Abs(drift) < largestDrift {
		share += float64(weight * drift)
	} else if p.secondCost(s, farShare*last, gain) < p.secondCost(s, share*last, gain) {
		share = farShare
	}
	snr := float64(share * last)
	_, failure := p.After(s, snr)
	return Plan{SNR: snr, Failure: failure, Regret: regret * last}
}

// secondCost is the exact expected cost of asking for that SNR.
func (p *Policy) secondCost(s *State, snr, gain float64) float64 {
	next, failure := p.After(s, float64(snr))
	return snr/gain + float64(failure*p.lastRoundCost(next))
}

func (r *secondRow) choose(gain, inverseGain float64) (snr, regret float64) {
	i := secondGrid.stepOf(gain, r.first, len(r.best))
	a := r.best[i+isNegative(r.best[i].regret(inverseGain)-r.best[i+1].regret(inverseGain))]
	return float64(a.snr), a.regret(inverseGain)
}

func (a scaledAction) regret(inverseGain float64) float64 {
	return float64(a.saving) - float64(float64(a.snr)*inverseGain)
}
