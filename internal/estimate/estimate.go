// Package estimate turns the sums of a point's shards into intervals, and
// decides when the point has been simulated enough.
package estimate

import (
	"slices"
	"strings"
)

// Version rises when the same shards would give other intervals, or stop a point
// elsewhere. A result folder then keeps its earlier results in its history.
const Version = 3

// Estimate is one metric of one point. A nil number does not exist, and Warning
// then says why. With no events Value and Lower are 0 and Upper is a bound.
type Estimate struct {
	Metric   string
	Value    *float64
	Lower    *float64
	Upper    *float64
	StdError *float64
	Method   string
	Verdict  Verdict // empty unless the rule has a requirement on this metric
	Warning  string  // with one, the estimate does not count as converged
	Class    string  // whose packets it is about; empty for all
}

// Name is the metric's, after its class's if it has one: "control.packet_loss".
func (e Estimate) Name() string { return Qualified(e.Class, e.Metric) }

// Qualified is the name of a metric of a class, or with none of the whole cell.
func Qualified(class, metric string) string { return strings.TrimPrefix(class+"."+metric, ".") }

// MethodUndefined is the method of a metric that does not exist at a point,
// such as fade drops under Chase combining. Its warning is a reason, no alarm.
const MethodUndefined = "undefined"

// Disagreement starts the warning given when decode_loss and its count clearly
// differ. It points to a fault in the simulator and must be shown prominently.
const Disagreement = "SELF-CHECK FAILED"

// Verdict is the outcome of a requirement.
type Verdict string

// The verdicts.
const (
	Pass      Verdict = "pass"
	Fail      Verdict = "fail"
	Undecided Verdict = "undecided"
)

// StopReason says why a point got no more shards.
type StopReason string

// The stop reasons.
const (
	StopPrecision StopReason = "precision" // every precision line held, and any requirements were decided
	StopRequire   StopReason = "require"   // the requirements were decided; the rule had no precision
	// StopUndecidable is for a metric that sits at its limit by design, or may have no mean.
	StopUndecidable StopReason = "undecidable"
	StopUnsettled   StopReason = "unsettled" // the queue takes too long to settle for any run to be trusted
	StopBudget      StopReason = "budget"    // the budget ran out, or was all that the rule asked for
	StopPartial     StopReason = "partial"   // the run ended first
	StopFailed      StopReason = "failed"    // a shard kept failing
)

// TableRow is one estimate of a metric that is a table.
type TableRow struct {
	Table string // one of metric.Tables
	// Key is the user from 1, the delay in phases, or the power in dBm.
	Key int
	// Estimate.Metric is the table's name, except in per_user, where it is
	// distance, pathloss_db, packet_loss or power_mw.
	Estimate
}

// Basis is what vouches for one part of an estimate.
type Basis string

// The bases.
const (
	Measured    Basis = "measured" // enough events, and a search that found no rarer, larger ones
	Proved      Basis = "proved"   // a bound that holds for this policy
	Allowed     Basis = "allowed"  // an allowance from the number of independent trials
	Unaccounted Basis = "none"     // the estimate is then warned
	// Extrapolated is no cause's, but that of the part of a loss which lies beyond a code's last row.
	Extrapolated Basis = "extrapolated"
)

// Evidence is about one cause of a metric, or of a row of a table.
type Evidence struct {
	Metric string
	Class  string // empty for the whole cell
	Row    *int   // the key of a table's row
	Part   string
	Share  *float64 // of the estimate; nil where the sums do not tell the causes apart
	Unseen *float64 // about how much the upper end leaves for its events that were not seen
	Basis  Basis
	Note   string
}

// Summary is what is known of a point.
type Summary struct {
	Estimates  []Estimate // one for each of metric.All, then for each of metric.Optional that the rule measures
	Classes    []Estimate // those of them that classes have, class by class
	Tables     []TableRow // of each of metric.Tables that the rule measures
	Evidence   []Evidence
	Confidence float64
	Phases     int64
	Packets    int64
	Shards     int
	Method     string // of those shards
	Stop       StopReason
	Verdict    Verdict // of all requirements together; empty without any
}

// Estimate returns that of a metric by its [Estimate.Name], empty if there is none.
func (s *Summary) Estimate(name string) Estimate {
	for _, list := range [][]Estimate{s.Estimates, s.Classes} {
		if at := slices.IndexFunc(list, func(e Estimate) bool { return e.Metric == name && e.Class == "" || e.Class != "" && e.Name() == name }); at >= 0 {
			return list[at]
		}
	}
	return Estimate{Metric: name}
}
