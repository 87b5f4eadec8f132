package model

import (
	"slices"

	"github.com/fivenines/fivenines/model/internal/cell"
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
//
// [Splitting] always adds own_expected, which is UndecodedExpected without the
// branches, and power_sizes, decode_sizes and loss_sizes. Those sort the phases by
// how much they add to a sum, and hold for each class its phases and its total. It
// also adds controls: seven sums with a mean of 0, which say by how much chance
// favoured trouble. Five are of the traffic and the channel, and two of the layout.
type Details map[string][]float64

// Add adds the details of other replications. It keeps no part of other.
func (d *Details) Add(other Details) {
	for name, sums := range other {
		d.add(name, 1, sums...)
	}
}

func (d *Details) add(name string, weight float64, sums ...float64) {
	if *d == nil {
		*d = Details{}
	}
	own := (*d)[name]
	own = append(own, make([]float64, max(len(sums)-len(own), 0))...)
	for i, sum := range sums {
		own[i] += float64(weight * sum)
	}
	(*d)[name] = own
}

// tailsFor returns nil unless the study needs every transmission looked at.
func (sim *Simulator) tailsFor(study Study) *cell.Tails {
	has := func(group string) bool { return slices.Contains(study.Details, group) }
	if !has("delays") && !has("limited") && !has("powers") && !slices.Contains(study.Aims, "power_limited_rate") {
		return nil
	}
	return &cell.Tails{NoiseDBm: sim.scenario.NoiseDBm, Levels: has("powers")}
}

func (sim *Simulator) addUserDetails(d *Details, groups []string, arrived []int64) {
	if !slices.Contains(groups, "users") {
		return
	}
	packets := make([]float64, len(arrived))
	for user := range arrived {
		packets[user] = float64(arrived[user])
	}
	d.add("user_arrived", 1, packets...)
	d.add("user_distance", 1, sim.users.Distance...)
	d.add("user_pathloss_db", 1, sim.users.PathlossDB...)
}

func (sim *Simulator) addAmountDetails(d *Details, groups []string, a *cell.Amounts, tails *cell.Tails, weight float64) {
	for _, group := range groups {
		switch group {
		case "zones":
			var loss [cell.Zones]float64
			for user, zone := range sim.users.Zone {
				loss[zone] += a.Loss[user]
			}
			d.add("zone_loss", weight, loss[:]...)
		case "users":
			d.add("user_loss", weight, a.Loss...)
			d.add("user_power", weight, a.Power...)
		case "delays":
			d.add("waiting", weight, tails.Waiting[:sim.scenario.Retransmissions+1]...)
		case "limited":
			d.add("transmissions", weight, tails.Sent, tails.Limited)
		case "powers":
			d.add("by_dbm", weight, tails.ByDBm...)
		}
	}
}
