package exact

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
)

// Case is a random cell under a random policy.
type Case struct {
	Cell
	// Formulas are the body of the policy's block in a sweep file.
	Formulas string
}

// Question is what a case is drawn to make hard.
type Question int

// The questions.
const (
	Loss Question = iota
	Outage
	Power
)

type dice struct{ *rand.Rand }

func (d dice) oneIn(n int) bool { return d.IntN(n) == 0 }

func (d dice) between(low, high float64) float64 {
	x, _ := strconv.ParseFloat(fmt.Sprintf("%.3g", low*math.Pow(high/low, d.Float64())), 64)
	return x
}

func pick[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

// Draw returns the case of that number. Half the probabilities are drawn until they are rare.
func Draw(number uint64, q Question) Case {
	d := dice{rand.New(rand.NewPCG(number, 22))}
	c := draw(d, q)
	if q == Power || d.oneIn(2) {
		return c
	}
	for ; ; c = draw(d, q) {
		truth := c.Solve()
		if p := [...]float64{Loss: truth.PacketLoss, Outage: truth.Outage}[q]; p > 1e-14 && p < 1e-7 {
			return c
		}
	}
}

func draw(d dice, q Question) Case {
	c := Cell{
		HARQ: pick(d, "cc", "ir"), Users: pick(d, 1, 2, 3, 5, 8, 12, 20), Retransmissions: d.IntN(2), Rate: d.between(0.2, 5),
		Symbols: math.Round(d.between(40, 400)), Antennas: 1, MinDistance: pick(d, 5.0, 20, 60), PathlossExponent: pick(d, 2, 3, 4.5),
		Disc: d.oneIn(3), NoiseDBm: -129.1, MaxPowerDBm: math.Inf(1),
	}
	c.MaxDistance = c.MinDistance * pick(d, 1.5, 6)
	if d.oneIn(4) {
		c.MaxDistance, c.ShadowingDB = c.MinDistance, d.between(1, 8)
	}
	setsPower := d.oneIn(2)
	if setsPower {
		if c.Antennas = pick(d, 1, 1, 2, 4); c.Retransmissions == 0 && d.oneIn(2) {
			c.HARQ = "finite_ir"
		}
	}
	roomy := q != Outage && d.oneIn(2)
	c.drawTraffic(d, roomy)
	if d.oneIn(6) {
		c.GrantLoss = d.between(1e-12, 1e-4)
	}
	return c.drawPolicy(d, q, setsPower, roomy)
}

func (c *Cell) drawTraffic(d dice, roomy bool) {
	if roomy {
		c.Blocks, c.Load = c.Users*(1+c.Retransmissions), float64(c.Users)*d.between(0.02, 0.9)
	} else {
		c.Users = max(c.Users, 3)
		c.Blocks = 1 + d.IntN(min(c.Users-1, 10))
		c.Load, c.Poisson = float64(c.Blocks)*d.between(0.002, 0.5), d.oneIn(5)
	}
	if d.oneIn(5) {
		c.BurstLoad, c.BurstStart, c.BurstLength = min(c.Load*d.between(2, 20), 0.95*float64(c.Users), 12), d.between(1e-9, 1e-2), d.between(1, 30)
		c.BurstLoad = max(c.BurstLoad, c.Load)
	}
}

// Parameters are the cell's in a sweep file, but for the policy.
func (c *Cell) Parameters() map[string]any {
	p := map[string]any{
		"harq": c.HARQ, "users": c.Users, "blocks": c.Blocks, "retransmissions": c.Retransmissions, "rate": c.Rate, "load": c.Load,
		"min_distance": c.MinDistance, "max_distance": c.MaxDistance, "pathloss_exponent": c.PathlossExponent, "noise_dbm": c.NoiseDBm,
	}
	set := func(applies bool, name string, value any) {
		if applies {
			p[name] = value
		}
	}
	set(c.HARQ == "finite_ir", "symbols", c.Symbols)
	set(c.Antennas > 1, "antennas", c.Antennas)
	set(c.Poisson, "traffic", "poisson")
	set(c.Disc, "placement", "disc")
	set(c.ShadowingDB > 0, "shadowing_db", c.ShadowingDB)
	set(c.GrantLoss > 0, "grant_loss", c.GrantLoss)
	set(!math.IsInf(c.MaxPowerDBm, 1), "max_power_dbm", c.MaxPowerDBm)
	set(c.BurstStart > 0, "burst_load", c.BurstLoad)
	set(c.BurstStart > 0, "burst_start", c.BurstStart)
	set(c.BurstStart > 0, "burst_length", c.BurstLength)
	return p
}
