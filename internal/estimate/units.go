package estimate

import "github.com/fivenines/fivenines/internal/point/shard"

// mostUnits bounds a point's memory. With this many, the uncertainty of the
// variance widens an interval by under 2%.
const mostUnits = 128

// units are disjoint groups of replications, so they are independent. Intervals
// come from the spread between them.
type units struct {
	groups []shard.Row
	total  shard.Row
}

// add gives a row a group of its own, or adds it to the smallest. The choice
// does not look at outcomes.
func (u *units) add(row shard.Row) {
	u.total.Add(row)
	if len(u.groups) < mostUnits {
		u.groups = append(u.groups, shard.Row{})
		u.groups[len(u.groups)-1].Add(row)
		return
	}
	smallest := 0
	for i := range u.groups {
		if u.groups[i].Phases < u.groups[smallest].Phases {
			smallest = i
		}
	}
	u.groups[smallest].Add(row)
}
