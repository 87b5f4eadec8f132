package exact_test

import (
	"math"
	"testing"

	"github.com/fivenines/fivenines/internal/testkit/exact"
	"github.com/fivenines/fivenines/internal/testkit/pointtest"
)

func usual(load float64, plan func(*exact.Packet) exact.Plan) exact.Cell {
	return exact.Cell{
		HARQ: "cc", Users: 40, Blocks: 10, Rate: 1, Antennas: 1, Load: load, MinDistance: 20, MaxDistance: 120,
		PathlossExponent: 2, MaxPowerDBm: math.Inf(1), Policy: exact.Policy{Plan: plan},
	}
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got/want-1) < 2e-3) {
		t.Errorf("%s is %g, want %g", what, got, want)
	}
}

// Under Chase combining the mean of what a failure leaves has a closed form.
func TestPowerAndLossOfTwoAttempts(t *testing.T) {
	targets := [2]float64{0.2, 1e-6}
	c := usual(1, func(p *exact.Packet) exact.Plan { return exact.Plan{Target: targets[p.Round]} })
	c.Users, c.Retransmissions = 5, 1
	got, snr := c.Solve(), -1/math.Log(0.8)
	near(t, "the loss", got.PacketLoss, 2e-7)
	near(t, "the power", got.PowerMW, (120*120*120-20*20*20)/300.0*(snr+(1-0.2*snr)/1e-6))
}

// The reference's chain is the paper's policy, whose first target with one retransmission is known.
func TestTheChainAgreesWithAnotherSolution(t *testing.T) {
	first := firstTarget()
	for _, load := range []float64{3, 8} {
		c := usual(load, func(*exact.Packet) exact.Plan { return exact.Plan{Target: first} })
		c.Retransmissions = 1
		got, want := c.Solve(), pointtest.Chain(t, load)
		near(t, "the outage", got.Outage, want.Outage)
		near(t, "the drop rate", got.DropRate, want.DropRate)
	}
}

// firstTarget minimises the closed form above, at a loss of 1e-5.
func firstTarget() (best float64) {
	least := math.Inf(1)
	for e := 1e-3; e < 0.5; e *= 1.0001 {
		snr := -1 / math.Log1p(-e)
		if cost := snr - (1-e*snr)/math.Log1p(-1e-5/e); cost < least {
			best, least = e, cost
		}
	}
	return best
}

func TestALullAgreesWithAnotherSolution(t *testing.T) {
	c := usual(16, func(p *exact.Packet) exact.Plan { return exact.Plan{Hold: p.Has[exact.Queued] < 4, Target: 1e-9} })
	c.Blocks, c.Policy.Cuts = 40, map[exact.Variable][]float64{exact.Queued: {4}}
	near(t, "the loss", c.Solve().PacketLoss, 7.949e-7)
}
