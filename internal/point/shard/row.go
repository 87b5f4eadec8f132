package shard

import "github.com/fivenines/fivenines/model"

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
