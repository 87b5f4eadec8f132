//go:build unix

// Package cputime tells studies what they have cost.
package cputime

import (
	"syscall"
	"time"
)

// Seconds is the processor time that this process has used.
func Seconds() float64 {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // which fails only for other arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()).Seconds()
}
