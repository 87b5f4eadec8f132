package cell

import (
	"math"

	"github.com/fivenines/fivenines/model/internal/rare"
)

// The scores of a phase. Those by zone take three places each.
const (
	ScorePower = iota
	ScoreOutage
	ScoreDrops
	ScoreDecodeLoss
	ScoreLoss
	ScoreLimited
	ScoreWaiting   // packets after their first round
	ScoreLastRound // packets in their last
	ScoreZonePower
	ScoreZoneLoss = ScoreZonePower + Zones
)

// Weighted is what the paths of one replication have counted, with their weights.
type Weighted struct {
	Amounts
	Tails *Tails // nil unless they are wanted
	// NearOutages are the phases with at least Near packets in their last round.
	NearOutages float64
	Near        int
	// Sizes sorts the phases by how much they add to some of the scores.
	Sizes []Sizes
}

// NewWeighted returns empty sums.
func NewWeighted(users int) *Weighted { return &Weighted{Amounts: newAmounts(users)} }

// Reset empties the sums.
func (w *Weighted) Reset() {
	w.reset()
	w.NearOutages = 0
	if w.Tails != nil {
		w.Tails.Reset()
	}
	for i := range w.Sizes {
		w.Sizes[i].Bins = w.Sizes[i].Bins[:0]
	}
}

// Sizes is a histogram of one score of the phases, in steps of a factor 4 from Unit up.
type Sizes struct {
	Score int
	Unit  float64
	Bins  []float64 // for each step, the phases and then the sum of their scores
}

func (s *Sizes) add(score, weight float64) {
	if score <= 0 {
		return
	}
	_, exponent := math.Frexp(score / s.Unit)
	at := 2 * min(max(exponent/2, 0), 100)
	s.Bins = append(s.Bins, make([]float64, max(at+2-len(s.Bins), 0))...)
	s.Bins[at] += weight
	s.Bins[at+1] += float64(weight * score)
}

// Score moves the latest phase's amounts to the weighted sums. Where gains are not
// known, they follow from the decision, so the phase is counted only once.
func (p *Path) Score(weight, share float64) (*rare.Scores, float64) {
	if p.config.Combining == ShortBlocks {
		weight *= share
	} else if p.redone {
		weight = 0
	}
	if p.foresight.target > 0 {
		p.book()
	}
	t, w, s, zones := &p.Tally, p.sums, &p.scores, p.phase.Users.Zone
	*s = rare.Scores{ScoreOutage: t.Outages, ScoreDrops: t.Dropped, ScoreDecodeLoss: t.UndecodedExpected}
	for i := range p.carried {
		packet := &p.carried[i]
		user := packet.User
		power, loss := t.Power[user], t.Loss[user]
		t.Power[user], t.Loss[user] = 0, 0
		if weight == 0 {
			continue
		}
		w.Power[user] += float64(weight * power)
		s[ScoreZonePower+zones[user]] += power
		if packet.Round > 0 {
			s[ScoreWaiting]++
		}
		if packet.Round == p.config.LastRound {
			s[ScoreLastRound]++
		}
		if loss != 0 {
			w.Loss[user] += float64(weight * loss)
			s[ScoreZoneLoss+zones[user]] += loss
		}
	}
	if weight > 0 {
		p.addScores(weight)
	}
	t.Amounts = Amounts{Power: t.Power, Loss: t.Loss}
	return s, weight
}

func (p *Path) addScores(weight float64) {
	t, w, s := &p.Tally, p.sums, &p.scores
	for zone := range Zones {
		s[ScorePower] += s[ScoreZonePower+zone]
		s[ScoreLoss] += s[ScoreZoneLoss+zone]
	}
	w.UndecodedExpected += float64(weight * t.UndecodedExpected)
	w.FadeDroppedExpected += float64(weight * t.FadeDroppedExpected)
	w.Outages += float64(weight * t.Outages)
	w.Dropped += float64(weight * t.Dropped)
	if s[ScoreLastRound] >= float64(w.Near) {
		w.NearOutages += weight
	}
	for i := range w.Sizes {
		w.Sizes[i].add(s[w.Sizes[i].Score], weight)
	}
	if w.Tails != nil {
		w.Tails.Add(&p.latest, weight)
		for _, a := range p.sent {
			if a.Limited {
				s[ScoreLimited]++
			}
		}
	}
}
