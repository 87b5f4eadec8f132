package estimate

import (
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

// table returns the rows of a defined table. Those about users are their losses.
func (v view) table(m metric.Metric) []entry {
	switch m.Kind {
	case metric.UserTable:
		return v.userLosses()
	case metric.DelayTable:
		return falling(v.delayTail(m))
	}
	return falling(v.powerTail(m))
}

// falling uses that each row of a tail is at most the one before.
func falling(entries []entry) []entry {
	for i := 1; i < len(entries); i++ {
		if before, e := &entries[i-1], &entries[i]; before.doubt == "" && before.Upper < e.Upper {
			e.Upper = max(before.Upper, e.Value)
		}
	}
	return entries
}

// delayTail uses that a packet not decoded within k phases begins round k.
func (v view) delayTail(m metric.Metric) (entries []entry) {
	for within := 1; within < v.facts.Rounds; within++ {
		entries = append(entries, entry{within, v.measure(rowOf(m, within, metric.Waiting(within)))})
	}
	lost := quantityOf(define(metric.PacketLoss))
	if !slices.Contains(v.aims, lost.aim) {
		lost.aim = m.Name
	}
	return append(entries, entry{v.facts.Rounds, v.measure(lost)})
}

// powerTail runs from the power that every transmission exceeded to the first that
// none did, or too few to matter.
func (v view) powerTail(m metric.Metric) (entries []entry) {
	const leastShare = 1e-15
	levels := v.total().Details[metric.Above(0).Bottom.Name]
	lowest := slices.IndexFunc(levels, func(sent float64) bool { return sent > 0 })
	for level := lowest; lowest >= 0 && level <= len(levels); level++ {
		e := v.powerAbove(m, metric.LeastDBm+level-1)
		if entries = append(entries, e); e.Value < leastShare {
			break
		}
	}
	return entries
}

func (v view) powerAbove(m metric.Metric, dBm int) entry {
	q := rowOf(m, dBm, metric.Above(dBm))
	if q.dBm = dBm; v.sum(q.Bottom) == 0 {
		return entry{dBm, unknown("no packet was sent")}
	}
	return entry{dBm, v.measure(q)}
}

func unknown(why string) (result interval) {
	result.Upper, result.doubt = 1, why
	return result
}

// forAllUsers widens a view so that its intervals hold for every user at once.
func (v view) forAllUsers() view {
	return v.at(math.Sqrt(float64(v.z*v.z) + float64(2*portable.Log(float64(v.facts.Users)))))
}

// ofUser is a user's loss, or with metric.Spent its power.
func ofUser(user int, cause metric.Cause) quantity {
	q := rowOf(define(metric.PerUser), user, metric.OfUser(user, cause))
	if q.ofUser = true; cause == metric.Spent {
		q.kind, q.aim = metric.Cost, ""
	}
	return q
}

func (v view) userLosses() (entries []entry) {
	v = v.forAllUsers()
	for user := range v.facts.Users {
		loss := unknown("the user had no packet")
		if q := ofUser(user, metric.Undecoded); v.sum(q.Bottom) > 0 {
			loss = v.measure(q)
		}
		entries = append(entries, entry{user + 1, loss})
	}
	return entries
}

// worstUser rests on the user whose upper end is the highest.
func (v view) worstUser() (worst interval) {
	for _, e := range v.userLosses() {
		if e.Value >= worst.Value {
			worst.Value, worst.StdError, worst.method = e.Value, e.StdError, e.method
		}
		if e.Upper >= worst.Upper {
			worst.Upper, worst.doubt, worst.blind, worst.of, worst.vouchers = e.Upper, e.doubt, e.blind, e.of, e.vouchers
		}
		worst.Lower = max(worst.Lower, e.Lower)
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
		count(&share.Value, e.Value <= limit)
		count(&share.Lower, e.Upper <= limit && e.doubt == "")
		count(&share.Upper, e.Lower <= limit)
		if share.method = e.method; e.blind {
			share.doubt, share.blind = e.doubt, true
		}
	}
	users := float64(v.facts.Users)
	share.Value, share.Lower, share.Upper = share.Value/users, share.Lower/users, share.Upper/users
	return share
}
