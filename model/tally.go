package model

// tally is what a cell counts as it runs. Arrivals and power are kept by user,
// which is cheapest, and sorted into zones at the end.
type tally struct {
	Sums
	arrivedByUser []int64
	powerByUser   []float64
}

func newTally(users int) tally {
	return tally{arrivedByUser: make([]int64, users), powerByUser: make([]float64, users)}
}

func (t *tally) reset() {
	t.Sums = Sums{}
	clear(t.arrivedByUser)
	clear(t.powerByUser)
}

// addWeighted adds those sums of a branch that carry weights. The others come
// from the trunk alone.
func (t *tally) addWeighted(branch *tally) {
	t.Outages += branch.Outages
	t.NearOutages += branch.NearOutages
	t.Dropped += branch.Dropped
	for user, power := range branch.powerByUser {
		t.powerByUser[user] += power
	}
}

func (t *tally) total(users *population) Sums {
	s := t.Sums
	arrived := [zones]*int64{&s.ArrivedNear, &s.ArrivedMid, &s.ArrivedFar}
	power := [zones]*float64{&s.PowerNear, &s.PowerMid, &s.PowerFar}
	excess := [zones]*float64{&s.PathlossExcessNear, &s.PathlossExcessMid, &s.PathlossExcessFar}
	for user, zone := range users.zone {
		packets, pathloss := t.arrivedByUser[user], users.pathloss[user]
		s.Arrived += packets
		s.Power += t.powerByUser[user]
		s.PathlossExcess += float64(float64(packets) * (pathloss/users.meanPathloss - 1))
		*arrived[zone] += packets
		*power[zone] += t.powerByUser[user]
		*excess[zone] += float64(float64(packets) * (pathloss/users.zonePathloss[zone] - 1))
	}
	return s
}
