// Package fading is the channel between the users and the base station.
package fading

import (
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// Law draws the channels of one trajectory. A gain is |h|², whose mean is the number of
// antennas. A separation is 1 − ρ, by how much two channels point apart; it is 0 with one antenna.
type Law interface {
	// Below is the probability that the gain of a packet's next attempt is under that one, given
	// all that has been drawn. Here and in PairFailure, [Unknown] leaves the failures to be counted.
	Below(who sample.Owner, gain float64) float64
	// Gain draws the gain of an attempt on a block of its own.
	Gain(who sample.Owner) float64

	// PairFailure is the probability that the kth packet of a pair is not decoded, or a
	// random number with that mean. It comes after Pair.
	PairFailure(p *Pair, k int) float64
	// Pair draws the Gains of two packets, which are 0 for one not heard, and returns their separation.
	Pair(*Pair) (separation float64)

	// Vector draws the channel h of an attempt that shares its block with any number of
	// others, as pairs of real and imaginary parts.
	Vector(who sample.Owner, h []float64)

	// Reveal gives each packet its gain before the policy decides.
	Reveal(queue []packet.Packet)
	// Separation is that of two revealed packets, by their places.
	Separation(queue []packet.Packet, a, b int) float64

	// State is all that the law remembers. The cell copies it with a trajectory, and
	// clears it to start as at a random time.
	State() []float64
}

// Unknown stands for a probability that has no closed form.
const Unknown = -1

// Clocked is a law that must be told of each new phase.
type Clocked interface{ NextPhase() }

// Pair is two packets on one block, each with its mean SNR, its γ and its ζ.
type Pair struct {
	sample.Pair
	SNR, Residual, Zeta [2]float64
	LeftOver            float64 // β
}

// MMSE is the SINR of a packet received at that SNR beside that interference.
func MMSE(snr, interference, separation float64) float64 {
	return snr * (1 + float64(separation*interference)) / (interference + 1)
}

// Norm is |h|².
func Norm(h []float64) (gain float64) {
	for _, x := range h {
		gain += float64(x * x)
	}
	return gain
}

func scale(h []float64, factor float64) {
	for k := range h {
		h[k] *= factor
	}
}

// separation is 1 − ρ for two unit vectors, as pairs of real and imaginary parts.
func separation(x, y []float64) float64 {
	var re, im float64
	for k := 0; k+1 < len(x); k += 2 {
		re += float64(x[k]*y[k]) + float64(x[k+1]*y[k+1])
		im += float64(x[k]*y[k+1]) - float64(x[k+1]*y[k])
	}
	return max(1-(float64(re*re)+float64(im*im)), 0)
}
