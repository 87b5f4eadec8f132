// Package cputime tells studies what they have cost.
package cputime

import (
	"runtime"
	"runtime/metrics"
)

// Seconds is the processor time that this process has used, by the runtime's own account.
func Seconds() float64 {
	runtime.GC() // which brings that account up to date
	samples := []metrics.Sample{{Name: "/cpu/classes/total:cpu-seconds"}, {Name: "/cpu/classes/idle:cpu-seconds"}}
	metrics.Read(samples)
	return samples[0].Value.Float64() - samples[1].Value.Float64()
}
