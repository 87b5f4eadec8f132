package pairpower

import (
	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/channel"
)

// A Packet is what the base station knows of a packet that it is about to send.
type Packet struct {
	Residual float64 // γ
	Zeta     float64 // ζ
	Target   float64 // ε
	SNR      float64 // mean SNR needed alone: −γ/ln(1−ε)
	Pathloss float64 // d^α
	User     int32
	// Class is 0 to 7 for a packet never sent, and −1 otherwise. All packets of
	// one class must have equal γ, ζ and ε for the Solver's life.
	Class int32
}

func (p *Packet) phi() float64 { return float64(p.Residual * p.Zeta) }

// targetMargin is the share by which error exponents aim under their limits, so
// that rounding cannot carry them over.
const targetMargin = 1e-9

// A demand is the part of a packet that shapes the feasible set.
type demand struct {
	phi    float64
	target float64
	limit  float64 // the largest error exponent allowed, −ln(1 − ε)
}

func (p *Packet) demand() demand {
	return demand{p.phi(), p.Target, -portable.Log1p(-p.Target) * (1 - targetMargin)}
}

// A point holds the two packets' mean SNRs, each over its residual SNR: S.
type point struct{ j, k float64 }

func (p point) swapped() point { return point{p.k, p.j} }

// weights holds the transmit power of one unit of S, γ·d^α, for each packet.
type weights struct{ j, k float64 }

func (w weights) swapped() weights { return weights{w.k, w.j} }

func (w weights) power(p point) float64 { return float64(w.j*p.j) + float64(w.k*p.k) }

// A constraint is one packet's error target, in the presence of its partner.
type constraint struct {
	channel.Coupling
	limit float64
}

func newConstraint(own, other demand) constraint {
	return constraint{channel.NewCoupling(own.phi, other.phi), own.limit}
}

// allows reports whether the packet meets its target at rate x against y.
func (c *constraint) allows(x, y float64) bool {
	// Being decoded before the partner is one way to succeed, and is quick to check.
	if x+c.Other*x/y <= c.limit {
		return true
	}
	h, _, _ := c.Exponent(x, y)
	return h <= c.limit*(1+targetMargin/2)
}

// Failure returns the probability that j is not decoded when it shares a block
// with k at these mean received SNRs.
func Failure(j, k *Packet, snrJ, snrK float64) float64 {
	return channel.PairFailure([2]float64{j.Residual, k.Residual}, [2]float64{j.Zeta, k.Zeta}, [2]float64{snrJ, snrK})
}
