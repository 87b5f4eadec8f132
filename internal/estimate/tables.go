package estimate

import (
	"fmt"
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/metric"
)

// entry is one row of a table.
type entry struct {
	key int
	interval
}

// table returns the rows of a defined table. Those of per_user are the users' losses.
func (v view) table(name string) (entries []entry) {
	switch name {
	case metric.PerUser:
		entries = v.userLosses()
	case metric.DelayTail:
		entries = v.delayTail()
	default:
		entries = v.powerTail()
	}
	for i := range entries {
		if !v.settling.Settled {
			entries[i].doubt, entries[i].blind = unsettledDoubt, true
		}
	}
	return entries
}

// delayTail uses that a packet not decoded within k phases begins round k.
func (v view) delayTail() (entries []entry) {
	for within := 1; within < v.facts.Rounds; within++ {
		q := quantity{ratio{top: detail("waiting", within), bottom: detail("waiting", 0)}, fmt.Sprint("within ", within), []string{metric.DelayTail}, ""}
		entries = append(entries, entry{within, v.probability(q, v.dropBurst())})
	}
	q := quantityOf(metric.PacketLoss)
	q.aims = append([]string{metric.DelayTail}, q.aims...)
	return append(entries, entry{v.facts.Rounds, v.packetLoss(q)})
}

// leastDBm is the power that the first entry of the list by_dbm reaches up to.
const leastDBm = -350

// powerTail runs from the power that every transmission exceeded to the first that
// none did, or too few to matter.
func (v view) powerTail() (entries []entry) {
	const leastShare = 1e-15
	levels := v.total().Details["by_dbm"]
	lowest := slices.IndexFunc(levels, func(sent float64) bool { return sent > 0 })
	for level := lowest; lowest >= 0 && level <= len(levels); level++ {
		e := v.powerAbove(leastDBm + level - 1)
		if entries = append(entries, e); e.value < leastShare {
			break
		}
	}
	return entries
}

func (v view) powerAbove(dBm int) entry {
	from := func(level int) column {
		return func(r *row) (sent float64) {
			levels := r.Details["by_dbm"]
			for _, n := range levels[min(max(level, 0), len(levels)):] {
				sent += n
			}
			return sent
		}
	}
	q := quantity{ratio{top: from(dBm + 1 - leastDBm), bottom: from(0)}, fmt.Sprint("above ", dBm), []string{metric.PowerTail}, ""}
	if q.bottom(v.total()) == 0 {
		return entry{dBm, interval{upper: 1, doubt: "no packet was sent"}}
	}
	result := v.probability(q, v.dropBurst())
	if float64(dBm) >= v.facts.MaxPowerDBm {
		result.method, result.doubt = MethodImpossible, ""
	}
	return entry{dBm, result}
}

// forAllUsers widens a view so that its intervals hold for every user at once.
func (v view) forAllUsers() view {
	v.z = math.Sqrt(float64(v.z*v.z) + float64(2*portable.Log(float64(v.facts.Users))))
	return v
}

func userQuantity(sum string, user int, aims ...string) quantity {
	return quantity{ratio{top: detail(sum, user), bottom: detail("user_arrived", user)}, fmt.Sprint(sum, user), aims, ""}
}

func (v view) userLosses() (entries []entry) {
	v = v.forAllUsers()
	for user := range v.facts.Users {
		loss := interval{upper: 1, doubt: "the user had no packet"}
		if q := userQuantity("user_loss", user, metric.PerUser); q.bottom(v.total()) > 0 {
			loss = v.loss(q)
		}
		entries = append(entries, entry{user + 1, loss})
	}
	return entries
}

func (v view) worstUser() (worst interval) {
	for _, e := range v.userLosses() {
		if e.value >= worst.value {
			worst.value, worst.stdError, worst.method = e.value, e.stdError, e.method
		}
		if e.upper >= worst.upper {
			worst.upper, worst.doubt = e.upper, e.doubt
		}
		worst.lower = max(worst.lower, e.lower)
	}
	return worst
}

// usersSatisfied runs from the share that is sure to meet the limit to the share that may.
func (v view) usersSatisfied() (share interval) {
	limit := v.rule.UserLossLimit
	count := func(total *float64, counts bool) {
		if counts {
			*total++
		}
	}
	for _, e := range v.userLosses() {
		count(&share.value, e.value <= limit)
		count(&share.lower, e.upper <= limit && e.doubt == "")
		count(&share.upper, e.lower <= limit)
		share.method = e.method
	}
	users := float64(v.facts.Users)
	share.value, share.lower, share.upper = share.value/users, share.lower/users, share.upper/users
	return share
}
