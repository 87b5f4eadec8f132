package sample

import "math"

// Octaves is a law on (0, 1) that knows no scale: it is equally likely to fall
// between 1/2 and 1, between 1/4 and 1/2, and so on, the last of that many ranges
// reaching down to 0. It finds rare events whose threshold is not known.
type Octaves int

// OctavesTo returns the law whose last range ends a little under a positive floor.
func OctavesTo(floor float64) Octaves { return Octaves(min(octaveOf(floor)+2, 200)) }

func octaveOf(u float64) int { return max(1022-int(math.Float64bits(u)>>52), 0) }

func powerOfTwo(exponent int) float64 { return math.Float64frombits(uint64(1023+exponent) << 52) }

// At turns a uniform number into one of this law.
func (o Octaves) At(u float64) float64 {
	scaled := float64(u * float64(o))
	octave := min(int(scaled), int(o)-1)
	within := scaled - float64(octave)
	if octave == int(o)-1 {
		return float64(max(within, 0x1p-53) * powerOfTwo(-octave))
	}
	return float64(min(1+within, 2-0x1p-52) * powerOfTwo(-octave-1))
}

// Density is the law's density at u.
func (o Octaves) Density(u float64) float64 {
	return powerOfTwo(min(octaveOf(u)+1, int(o)-1)) / float64(o)
}
