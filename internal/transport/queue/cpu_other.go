//go:build !linux

package queue

import "time"

// A cpuWatch takes elapsed time for processor time, which is right while each slot has a core.
type cpuWatch struct{ start time.Time }

func startCPUWatch() cpuWatch { return cpuWatch{time.Now()} }

func (w cpuWatch) stop() float64 { return time.Since(w.start).Seconds() }
