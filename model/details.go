package model

import (
	"slices"

	"github.com/fivenines/fivenines/model/internal/measure"
)

// Details are sums that are collected only on request, as named lists. A list
// may end early, and the rest of it is then 0.
//
//	Group    List              Entries
//	zones    zone_loss         packets lost, in the near, middle and far zone
//	users    user_arrived      packets, for each user
//	         user_loss         packets lost
//	         user_power        transmit power
//	         user_distance     metres, once for each replication
//	         user_pathloss_db  likewise
//	delays   waiting           packets that began round 0, round 1 and so on
//	limited  transmissions     all, then those whose planned power was over the limit
//	powers   by_dbm            transmissions over −351 and up to −350 dBm, and so on
//	runs     runs              losses that are the first too many in a row, then those and all later ones
//	curve    beyond_curve      losses of packets whose threshold lies beyond their code's last row
//
// A cell with several classes has a list for each, from class_1 on, whatever is requested.
// The estimators of rare events add lists of their own, which internal/point/survey names.
type Details map[string][]float64

// Add adds the details of other replications. It keeps no part of other.
func (d *Details) Add(other Details) {
	for name, sums := range other {
		d.add(name, sums...)
	}
}

func (d *Details) add(name string, sums ...float64) {
	if *d == nil {
		*d = Details{}
	}
	own := measure.Reach((*d)[name], len(sums))
	for i, sum := range sums {
		own[i] += sum
	}
	(*d)[name] = own
}

func (sim *Simulator) addDetails(d *Details, groups []string, t *measure.Tally) {
	if t.Lists(groups, d.add); slices.Contains(groups, measure.Users) {
		d.add("user_distance", sim.users.Distance...)
		d.add("user_pathloss_db", sim.users.PathlossDB...)
	}
}
