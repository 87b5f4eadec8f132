// Package flat carries what a pilot run has learnt as one list of finite numbers, which a
// shard can hold. One function describes a value for both writing and reading.
package flat

import (
	"errors"
	"math"
)

// List is being written, unless it came from [Read].
type List struct {
	Values  []float64
	reading bool
	bad     bool
}

// Read returns a list to be read.
func Read(values []float64) *List { return &List{Values: values, reading: true} }

// Err reports whether a list that was read did not fit what it was read into.
func (l *List) Err() error {
	if l.bad || l.reading && len(l.Values) > 0 {
		return errors.New("the pilot is not that of this scenario and study")
	}
	return nil
}

// Numbers writes or reads some numbers. An infinite one travels as the largest finite one.
func (l *List) Numbers(numbers ...*float64) {
	for _, x := range numbers {
		switch {
		case !l.reading:
			l.Values = append(l.Values, max(min(*x, math.MaxFloat64), -math.MaxFloat64))
		case len(l.Values) == 0:
			l.bad, *x = true, 0
		default:
			if *x, l.Values = l.Values[0], l.Values[1:]; math.Abs(*x) == math.MaxFloat64 {
				*x = math.Copysign(math.Inf(1), *x)
			}
		}
	}
}

// Count writes or reads a whole number of things that are held in memory.
func (l *List) Count(n *int) {
	const most = 1 << 20
	x := float64(*n)
	if l.Numbers(&x); x < 0 || x > most {
		l.bad, x = true, 0
	}
	*n = int(x)
}

// Steps writes or reads a list that may have long runs of one value.
func (l *List) Steps(list *[]float64) {
	length := len(*list)
	if l.Count(&length); l.reading {
		*list = make([]float64, length)
	}
	for rest := *list; len(rest) > 0; {
		run := 1
		for !l.reading && run < len(rest) && rest[run] == rest[0] {
			run++
		}
		l.Numbers(&rest[0])
		if l.Count(&run); run < 1 || run > len(rest) {
			l.bad = true
			return
		}
		for i := range run {
			rest[i] = rest[0]
		}
		rest = rest[run:]
	}
}
