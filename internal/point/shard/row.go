package shard

import (
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/survey"
	"github.com/fivenines/fivenines/model"
)

// Row is the sums of consecutive replications.
type Row struct {
	model.Sums
	Details model.Details // nil unless the method collects some
}

// Add adds the sums of other replications.
func (r *Row) Add(other Row) {
	r.Sums.Add(other.Sums)
	r.Details.Add(other.Details)
}

// Column reads one sum of a row.
type Column func(*Row) float64

var counts = map[string]Column{
	"arrived":      func(r *Row) float64 { return float64(r.Arrived) },
	"arrived_near": func(r *Row) float64 { return float64(r.ArrivedNear) },
	"arrived_mid":  func(r *Row) float64 { return float64(r.ArrivedMid) },
	"arrived_far":  func(r *Row) float64 { return float64(r.ArrivedFar) },
	"decoded":      func(r *Row) float64 { return float64(r.Decoded) },
	"undecoded":    func(r *Row) float64 { return float64(r.Undecoded) },
	"fade_dropped": func(r *Row) float64 { return float64(r.FadeDropped) },
	"blocks_used":  func(r *Row) float64 { return float64(r.BlocksUsed) },
	"delay":        func(r *Row) float64 { return float64(r.Delay) },
}

var amounts = map[string]Column{
	"phases":                func(r *Row) float64 { return float64(r.Phases) },
	"undecoded_expected":    func(r *Row) float64 { return r.UndecodedExpected },
	"fade_dropped_expected": func(r *Row) float64 { return r.FadeDroppedExpected },
	"outages":               func(r *Row) float64 { return r.Outages },
	"dropped":               func(r *Row) float64 { return r.Dropped },
	"power":                 func(r *Row) float64 { return r.Power },
	"power_near":            func(r *Row) float64 { return r.PowerNear },
	"power_mid":             func(r *Row) float64 { return r.PowerMid },
	"power_far":             func(r *Row) float64 { return r.PowerFar },
	"pathloss_excess":       func(r *Row) float64 { return r.PathlossExcess },
	"pathloss_excess_near":  func(r *Row) float64 { return r.PathlossExcessNear },
	"pathloss_excess_mid":   func(r *Row) float64 { return r.PathlossExcessMid },
	"pathloss_excess_far":   func(r *Row) float64 { return r.PathlossExcessFar },
}

// Column returns the reader of some sums, added up, in the rows of this method.
func (m Method) Column(sums ...metric.Sum) Column {
	if len(sums) > 1 {
		first, rest := m.Column(sums[0]), m.Column(sums[1:]...)
		return func(r *Row) float64 { return first(r) + rest(r) }
	}
	sum := sums[0].Stored()
	switch count := counts[sum.Name]; {
	case count != nil && m.Estimator == model.Subset:
		sum.Name = survey.Weighted + sum.Name
	case count != nil:
		return count
	case amounts[sum.Name] != nil:
		return amounts[sum.Name]
	}
	return func(r *Row) (total float64) {
		list := r.Details[sum.Name]
		for i := max(sum.Index, 0); i < len(list) && (i == sum.Index || sum.Onward); i++ {
			total += list[i]
		}
		return total
	}
}
