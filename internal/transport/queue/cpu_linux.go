package queue

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// A cpuWatch measures the processor time of the goroutine that starts and stops it.
type cpuWatch struct{ start float64 }

func startCPUWatch() cpuWatch {
	runtime.LockOSThread()
	return cpuWatch{threadSeconds()}
}

func (w cpuWatch) stop() float64 {
	defer runtime.UnlockOSThread()
	return threadSeconds() - w.start
}

func threadSeconds() float64 {
	var t unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &t) // every Linux has this clock
	return float64(t.Nano()) / 1e9
}
