// Package random draws the model's random numbers, with the same bits on every
// processor.
package random

import "math/rand/v2"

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
func Unit(bits uint64) float64 { return float64(float64(int64(bits>>11|1)) * 0x1p-53) }
