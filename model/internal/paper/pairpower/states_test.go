package pairpower

import (
	"math"
	"math/rand/v2"
)

// A population draws pairs of packets of one kind.
type population struct {
	name string
	draw func(*rand.Rand) (j, k Packet)
}

var populations = []population{
	{"usual", func(r *rand.Rand) (j, k Packet) {
		gamma := float64(1 + 2*r.IntN(2))
		return usualPacket(r, gamma, false), usualPacket(r, gamma, r.IntN(5) > 0)
	}},
	{"moderate", func(r *rand.Rand) (j, k Packet) {
		packet := func() Packet {
			return newPacket(logUniform(r, 0.01, 255), logUniform(r, 0.2, 1), logUniform(r, 1e-4, 0.6), logUniform(r, 1, 1e3))
		}
		return packet(), packet()
	}},
	{"extreme", func(r *rand.Rand) (j, k Packet) { return extremePacket(r), extremePacket(r) }},
	{"lax targets", func(r *rand.Rand) (j, k Packet) {
		packet := func() Packet {
			return newPacket(logUniform(r, 0.003, 255), 1, 1-logUniform(r, 1e-4, 0.9), logUniform(r, 1, 1e4))
		}
		return packet(), packet()
	}},
	{"floor about to appear", func(r *rand.Rand) (j, k Packet) {
		product := 1 + float64(r.IntN(3)-1)*logUniform(r, 1e-14, 0.9)
		return coupledPackets(r, product, anyTarget(r), anyTarget(r))
	}},
	{"floor near a target", func(r *rand.Rand) (j, k Packet) {
		target := anyTarget(r)
		floor := min(target*logUniform(r, 0.3, 3), 0.99)
		other := min(target*logUniform(r, 0.03, 30), 0.9999)
		root := (1 + floor) / (1 - floor)
		return coupledPackets(r, root*root, target, other)
	}},
	{"like targets", func(r *rand.Rand) (j, k Packet) {
		target := anyTarget(r)
		other := target * (1 - float64(r.IntN(2))*logUniform(r, 1e-6, 0.7))
		return coupledPackets(r, logUniform(r, 0.1, 100), target, other)
	}},
}

func logUniform(r *rand.Rand, low, high float64) float64 {
	return low * math.Pow(high/low, r.Float64())
}

// usualPacket is new, or on its way back under Chase combining with the paper's targets.
func usualPacket(r *rand.Rand, gamma float64, fresh bool) Packet {
	pathloss := math.Pow(20+100*r.Float64(), 2)
	if fresh {
		return newPacket(gamma, 1, 0.189, pathloss)
	}
	residual, target := gamma*(1-r.Float64()), 0.0374
	if r.IntN(20) == 0 {
		target = 0.0014
	}
	return newPacket(residual, 1/(1+gamma-residual), target, pathloss)
}

func anyTarget(r *rand.Rand) float64 {
	switch r.IntN(4) {
	case 0:
		return logUniform(r, 1e-12, 0.5)
	case 1:
		return 1 - logUniform(r, 1e-4, 0.5)
	}
	return logUniform(r, 1e-3, 0.7)
}

func extremePacket(r *rand.Rand) Packet {
	residual, pathloss := logUniform(r, 1e-3, 255), logUniform(r, 1, 1e8)
	if r.IntN(3) == 0 {
		residual = logUniform(r, 1e-12, 255)
	}
	if r.IntN(3) == 0 {
		pathloss = logUniform(r, 1e-15, 1e15)
	}
	return newPacket(residual, logUniform(r, 1.0/256, 1), anyTarget(r), pathloss)
}

// coupledPackets have φφ = product, and OMA powers within a few decades of each other.
func coupledPackets(r *rand.Rand, product, targetJ, targetK float64) (j, k Packet) {
	j = newPacket(logUniform(r, product/255, 255), 1, targetJ, 1)
	k = newPacket(product/j.Residual, 1, targetK, 1)
	k.Pathloss = j.SNR / k.SNR * logUniform(r, 1e-4, 1e4)
	return j, k
}
