package sample

import (
	"math"
	"math/bits"

	"github.com/fivenines/fivenines/internal/base/portable"
)

// Stream is a sequence of random numbers.
// It is PCG-DXSM, bit for bit as in math/rand/v2.
type Stream struct{ high, low uint64 }

// Uint64 returns the next number.
func (s *Stream) Uint64() uint64 {
	s.high, s.low = advance(s.high, s.low)
	return output(s.high, s.low)
}

func advance(high, low uint64) (uint64, uint64) {
	const multiplierHigh, multiplierLow = 2549297995355413924, 4865540595714422341
	const incrementHigh, incrementLow = 6364136223846793005, 1442695040888963407
	top, bottom := bits.Mul64(low, multiplierLow)
	bottom, carry := bits.Add64(bottom, incrementLow, 0)
	top, _ = bits.Add64(top+high*multiplierLow+low*multiplierHigh, incrementHigh, carry)
	return top, bottom
}

func output(high, low uint64) uint64 {
	high = (high ^ high>>32) * 0xda942042e4dd58b5
	return (high ^ high>>48) * (low | 1)
}

// Restart moves to the sequence named by a seed, a replication and a purpose.
func (s *Stream) Restart(seed, replication, purpose uint64) {
	high := scramble(seed + scramble(purpose+1))
	low := scramble(replication + high)
	s.high, s.low = high^scramble(low), low
}

// scramble is the SplitMix64 finaliser: one-to-one, and every bit moves every other.
func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Uniform returns a number strictly between 0 and 1.
func (s *Stream) Uniform() float64 { return unit(s.Uint64()) }

// unit turns random bits into a number strictly between 0 and 1.
func unit(draw uint64) float64 { return float64(float64(int64(draw>>11|1)) * 0x1p-53) }

// Below returns a whole number from 0 to n − 1.
func (s *Stream) Below(n uint64) uint64 { return below(s.Uint64(), n) }

func below(draw, n uint64) uint64 {
	high, _ := bits.Mul64(draw, n)
	return high
}

// disc returns a point that is uniform in the unit disc, and its squared distance from 0.
func disc(next func() uint64) (x, y, square float64) {
	for {
		u := next()
		x, y = float64(float64(int32(u)|1)*0x1p-31), float64(float64(int32(u>>32)|1)*0x1p-31)
		if square = float64(x*x) + float64(y*y); square < 1 {
			return x, y, square
		}
	}
}

// Normal returns a standard normal number, by Marsaglia's polar method.
func (s *Stream) Normal() float64 {
	x, _, square := disc(s.Uint64)
	return float64(x * math.Sqrt(-2*portable.Log(square)/square))
}
