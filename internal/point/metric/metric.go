// Package metric defines each metric once: how it is shown, the sums that it is made of,
// its kind of interval, and the causes whose rare events must be accounted for. The model
// and the estimates both follow these definitions.
package metric

import "slices"

// Metric is one definition.
type Metric struct {
	Name           string
	Label          string // for an axis
	Unit           string // empty for a probability
	Probability    bool
	HigherIsBetter bool
	NeedsLayout    bool // it is about single users, so they must stay where they are

	Kind Kind
	// Of names the metric from which this one follows. Its sums and causes are that one's.
	Of string
	Ratio
	// Details names the group of optional sums that it needs, if it needs one.
	Details string
}

// Ratio is the mean of some sums over the mean of another.
type Ratio struct {
	Top     []Sum
	Bottom  Sum
	Control Sum     // has a mean of 0, and moves with the top; may be empty
	Causes  []Cause // of what the top adds up
	Group           // whose packets it is about
}

// Group is the packets of a zone and of a class. Its zero value is all of them.
type Group struct {
	Zone  Zone
	Class int // from 1
}

// Holds reports whether it has the users of that zone and class, both from 0.
func (g Group) Holds(zone, class int) bool {
	return (g.Zone == Anywhere || int(g.Zone-Near) == zone) && (g.Class == 0 || g.Class-1 == class)
}

// Sum names a column of a shard, or with an index an entry of a list of its details.
type Sum struct {
	Name   string
	Index  int
	Onward bool // with all later entries
	Class  int  // from 1, where it is one of a class's [ClassSums]
}

// Kind says how a metric's interval is made.
type Kind uint8

// The kinds. Those from UserTable on have many rows for each point.
const (
	Share          Kind = iota // of packets or phases, whose rare events can be searched for
	Counted                    // a share that is only ever counted
	Cost                       // a mean with no limit to what one packet adds
	PerBlock                   // a mean, from 0 to the most packets on a block
	PerRound                   // a mean, from 1 to the number of rounds
	InDecibels                 // of a Cost
	TimesRate                  // another metric times the rate
	YearsBetween               // the events of a Share, for one user
	WorstUser                  // of a UserTable
	SatisfiedUsers             // of a UserTable
	UserTable                  // a Share for each user
	DelayTable                 // a Share for each round
	PowerTable                 // a Share for each whole dBm
)

// Zone is a third of the range of distances.
type Zone uint8

// The zones. The lists of sums have Near first.
const (
	Anywhere Zone = iota
	Near
	Mid
	Far
)

// Cause is one way in which a metric's top grows.
type Cause uint8

// The causes. The first four are those of a loss.
const (
	Undecoded   Cause = iota // its last attempt failed, or missed its grant
	GivenUp                  // the policy did not send it in its last round
	FadeDropped              // its gain was under the policy's threshold
	Dropped                  // it found no room in its last round
	Outage                   // more packets were in their last round than fit
	Spent                    // power
	Strong                   // a transmission's power was over some level
	Late                     // a packet was not decoded in some round
	InRow                    // a loss followed as many as a machine survives
	Served                   // a packet was decoded, or a block was used
	CauseCount
)

// LossCauses is the number of causes of a loss.
const LossCauses = int(Dropped) + 1

func (c Cause) String() string {
	return [CauseCount]string{"undecoded", "given_up", "fade_dropped", "dropped", "outage", "power", "strong", "late", "in_row", "served"}[c]
}

var known = func() []Metric {
	all := slices.Concat(All, Optional, Tables)
	for i, m := range all {
		if at := slices.IndexFunc(all, func(other Metric) bool { return other.Name == m.Of }); at >= 0 {
			all[i].Ratio, all[i].Details = all[at].Ratio, all[at].Details
		}
	}
	return all
}()

// Named returns the metric or table of that name, which may be one that [Metric.OfClass] gave.
func Named(name string) (Metric, bool) {
	if whole, class := SplitClass(name); class > 0 {
		m, known := Named(whole)
		return m.OfClass(class), known && m.HasClasses()
	}
	for i := range known {
		if known[i].Name == name {
			return known[i], true
		}
	}
	return Metric{}, false
}

// IsTable reports whether a metric has many rows for each point.
func IsTable(name string) bool {
	m, _ := Named(name)
	return m.Kind >= UserTable
}

// Aim returns the name under which a search looks for the metric's rare events, or
// nothing if none does.
func (m Metric) Aim() string {
	if m.Of != "" {
		m, _ = Named(m.Of)
	}
	if m.Kind == Counted || m.Kind == PerBlock || m.Kind == PerRound {
		return ""
	}
	return m.Name
}

// Has reports whether any of those causes is among the ratio's.
func (r Ratio) Has(causes ...Cause) bool {
	return slices.ContainsFunc(r.Causes, func(c Cause) bool { return slices.Contains(causes, c) })
}
