package cell

// Counts are a cell's sums that are not kept by user.
type Counts struct {
	Decoded, Undecoded, FadeDropped, BlocksUsed, Delay int64
	UndecodedExpected, FadeDroppedExpected             float64
	Outages, NearOutages, Dropped                      float64
}

// Tally is what a cell counts as it runs. Arrivals and power are kept by user,
// which is cheapest.
type Tally struct {
	Counts
	Arrived []int64
	Power   []float64
}

func newTally(users int) Tally {
	return Tally{Arrived: make([]int64, users), Power: make([]float64, users)}
}

func (t *Tally) reset() {
	t.Counts = Counts{}
	clear(t.Arrived)
	clear(t.Power)
}

// AddWeighted adds those sums of a branch that carry weights. The others come
// from the trunk alone.
func (t *Tally) AddWeighted(branch *Tally) {
	t.Outages += branch.Outages
	t.NearOutages += branch.NearOutages
	t.Dropped += branch.Dropped
	for user, power := range branch.Power {
		t.Power[user] += power
	}
}
