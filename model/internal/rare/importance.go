package rare

// Importance says how many times over each state is to be sampled. A gauge's
// importance is about the inverse of the probability that it reads so high, which
// spends even effort on every degree of trouble, for as long as more trouble adds
// to the scores. A state has the importance of its most surprising gauge, or of
// its run of bad luck.
//
// Any importance gives unbiased sums. A poor one costs time or precision.
type Importance struct {
	// Means are the pilot run's scores for one step.
	Means Scores

	byGauge [Regimes][Gauges]levels
	// sure is the part of byGauge that is owed to scores which need no more trouble to come.
	sure   [Regimes][Gauges]levels
	rarity [Regimes][Gauges]levels // the inverse of the probability that it reads so high
	worth  [Regimes]levels         // of the first gauge; see [Fortune]
	chain  float64                 // over a state's rarity
	// lull is how often a branch is given each of the two least inputs, however
	// improbable: with nothing new to turn to, a system may have to act dearly.
	lull float64
}

// levels never fall. The last one holds for all higher counts.
type levels []float64

func (l levels) at(count int) float64 {
	if len(l) == 0 {
		return 1
	}
	return l[min(count, len(l)-1)]
}

// Reach is the highest count of a gauge, up to most, that branches visit often.
func (im *Importance) Reach(gauge, most int) (count int) {
	const often = effort / 4
	for regime := range Regimes {
		rarity := im.rarity[regime][gauge]
		for count < min(most, len(rarity)-1) && im.byGauge[regime][gauge].at(count+1) >= often*rarity[count+1] {
			count++
		}
	}
	return count
}

// ThinChains returns the importance with that share of the branches for runs of bad luck.
func (im *Importance) ThinChains(share float64) *Importance {
	thinned := *im
	thinned.chain *= share
	return &thinned
}

// greatestImportance keeps weights and their products within range.
const greatestImportance = 1e120

// floor is a state's importance in a regime however little input arrives. scale
// is the weight of the whole replication: what is rare already needs less splitting.
func (im *Importance) floor(r *Reading, gauges, regime int, scale float64) float64 {
	most, hoped := 1.0, 1.0
	for gauge := 1; gauge < gauges; gauge++ {
		most = larger(most, im.sure[regime][gauge].at(r.Gauges[gauge]))
		hoped = larger(hoped, im.byGauge[regime][gauge].at(r.Gauges[gauge]))
	}
	// The rest depends on the input, as far as the first gauge accounts for it.
	// Granting it to every input would waste half the branches on backlogs that clear.
	// Some is granted all the same, since failures can keep a backlog up.
	if inflow := &r.Inflows[regime]; hoped > most {
		const margin, granted = 15, 0.25 // the margin is for the two gauges' own errors
		levels, queued, accounted := im.byGauge[regime][0], r.Gauges[0]+inflow.Least, 0.0
		for k, p := range inflow.Probability {
			accounted += float64(p * levels.at(queued+k))
		}
		most = larger(most, larger(hoped-float64(margin*accounted), granted*hoped))
	}
	most = larger(most*scale, 1)
	if r.Rarity < 1 {
		most = larger(most, im.chain/larger(r.Rarity, 1/greatestImportance))
	}
	return most
}

// larger is max without its care for NaN, which costs time here.
func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}
