// Package random draws the model's random numbers, with the same bits on every
// processor.
package random

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/fivenines/fivenines/internal/base/portable"
)

// Stream is a sequence of random numbers.
type Stream struct{ rand.PCG }

// Restart moves to the sequence named by a seed, a replication and a purpose.
func (s *Stream) Restart(seed, replication, purpose uint64) {
	high := scramble(seed + scramble(purpose+1))
	low := scramble(replication + high)
	s.Seed(high^scramble(low), low)
}

// scramble is the SplitMix64 finaliser: one-to-one, and every bit moves every other.
func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Uniform returns a number strictly between 0 and 1.
func (s *Stream) Uniform() float64 { return Unit(s.Uint64()) }

// Unit turns random bits into a number strictly between 0 and 1.
func Unit(draw uint64) float64 { return float64(float64(int64(draw>>11|1)) * 0x1p-53) }

// Below returns a whole number from 0 to n − 1.
func (s *Stream) Below(n uint64) uint64 {
	high, _ := bits.Mul64(s.Uint64(), n)
	return high
}

// Disc returns a point that is uniform in the unit disc, and its squared distance from 0.
func (s *Stream) Disc() (x, y, square float64) {
	for {
		u := s.Uint64()
		x, y = float64(float64(int32(u)|1)*0x1p-31), float64(float64(int32(u>>32)|1)*0x1p-31)
		if square = float64(x*x) + float64(y*y); square < 1 {
			return x, y, square
		}
	}
}

// Normal returns a standard normal number, by Marsaglia's polar method.
func (s *Stream) Normal() float64 {
	x, _, square := s.Disc()
	return float64(x * math.Sqrt(-2*portable.Log(square)/square))
}
