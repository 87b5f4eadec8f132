package sample

import (
	"math/bits"
	"slices"
)

const (
	laneCount = 8
	// blockLength numbers are made at a time.
	blockLength = 16 * laneCount
)

// lanes are the states behind the next eight numbers of a stream. Each leaps eight
// steps at a time, so a processor with wide vectors makes them side by side.
type lanes struct{ high, low [laneCount]uint64 }

// leap is the multiplier and the increment of eight steps, each as its high and low half.
var leap = func() (l [4]uint64) {
	fromZero, fromOne := Stream{}, Stream{0, 1}
	for range laneCount {
		fromZero.Uint64()
		fromOne.Uint64()
	}
	low, borrow := bits.Sub64(fromOne.low, fromZero.low, 0)
	return [...]uint64{fromOne.high - fromZero.high - borrow, low, fromZero.high, fromZero.low}
}()

func (l *lanes) restart(seed, replication, purpose uint64) {
	var s Stream
	s.Restart(seed, replication, purpose)
	for lane := range laneCount {
		s.Uint64()
		l.high[lane], l.low[lane] = s.high, s.low
	}
}

// fillPortably makes a block of numbers, both as bits and as uniform ones.
func (l *lanes) fillPortably(draws *[blockLength]uint64, units *[blockLength]float64) {
	for i := range draws {
		high, low := l.high[i%laneCount], l.low[i%laneCount]
		draws[i] = output(high, low)
		units[i] = unit(draws[i])
		top, bottom := bits.Mul64(low, leap[1])
		bottom, carry := bits.Add64(bottom, leap[3], 0)
		l.high[i%laneCount], l.low[i%laneCount] = top+high*leap[1]+low*leap[0]+leap[2]+carry, bottom
	}
}

// blockStream is a [Stream] whose numbers are made ahead, for where most of them are needed.
type blockStream struct {
	lanes
	draws []uint64
	units []float64
	next  int
}

func (b *blockStream) restart(seed, replication, purpose uint64) {
	b.lanes.restart(seed, replication, purpose)
	b.draws, b.units, b.next = b.draws[:0], b.units[:0], 0
}

// take returns the next n uniform numbers, which are valid until the next call.
func (b *blockStream) take(n int) []float64 {
	if b.next+n > len(b.units) {
		b.refill(n)
	}
	b.next += n
	return b.units[b.next-n : b.next]
}

// takeBits is take for whole numbers.
func (b *blockStream) takeBits(n int) []uint64 {
	b.take(n)
	return b.draws[b.next-n : b.next]
}

func (b *blockStream) uniform() float64 { return unit(b.uint64()) }

func (b *blockStream) uint64() uint64 {
	if b.next == len(b.draws) {
		b.refill(1)
	}
	b.next++
	return b.draws[b.next-1]
}

func (b *blockStream) refill(n int) {
	b.draws, b.units = append(b.draws[:0], b.draws[b.next:]...), append(b.units[:0], b.units[b.next:]...)
	for b.next = 0; len(b.units) < n; {
		from := len(b.units)
		b.draws, b.units = slices.Grow(b.draws, blockLength)[:from+blockLength], slices.Grow(b.units, blockLength)[:from+blockLength]
		b.fill((*[blockLength]uint64)(b.draws[from:]), (*[blockLength]float64)(b.units[from:]))
	}
}
