//go:build validate

package schedule

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/testkit/cputime"
)

var optimumSeeds = flag.Int("optimum-seeds", 20, "of each exact optimum")

const tunable = `
policy "targets" {
  settings {
    u = 0.1
    v = 0.1
  }
  priority = -rounds_left
  target   = round == 0 ? u : round == 1 ? v : error_budget
}
policy "steps" {
  settings {
    u = 10
    v = 0
  }
  priority  = -rounds_left
  power_dbm = noise_dbm + pathloss_db + u + v * attempts
}
sweep "s" {
  scenario {
    users  = 4
    blocks = 32
    load   = 1
    %s
  }
  %s
  optimize {
    minimize = "power_mw"
    over     = %s
  }
}`

const sixUsers = `
policy "own" {
  settings {
    u = 30
    v = 30
    w = 30
    x = 30
    y = 30
    z = 30
  }
  power_dbm = noise_dbm + pathloss_db + [u, v, w, x, y, z][user - 1]
}
sweep "s" {
  scenario {
    policy          = "own"
    distances       = [20, 35, 50, 70, 95, 120]
    load            = 2
    retransmissions = 0
  }
  require { packet_loss = 1e-3 }
  optimize {
    minimize = "power_mw"
    over     = { u = [15, 45], v = [15, 45], w = [15, 45], x = [15, 45], y = [15, 45], z = [15, 45] }
  }
}`

func below(gain float64) float64 { return -math.Expm1(-gain) }

// undecoded is the probability that attempts at those SNRs, each with a fade of its own, gather less than needed.
func undecoded(needed float64, snrs ...float64) float64 {
	if len(snrs) == 1 {
		return below(needed / snrs[0])
	}
	return quad.Fixed(func(x float64) float64 { return math.Exp(-x/snrs[0]) / snrs[0] * undecoded(needed-x, snrs[1:]...) }, 0, needed, 30, nil, 0)
}

// byTargets is the mean SNR of a packet that lacks 1, as in the paper's Theorem 1.
func byTargets(targets ...float64) float64 {
	snr := -1 / math.Log1p(-targets[0])
	if len(targets) == 1 {
		return snr
	}
	return snr + (1-snr*targets[0])*byTargets(targets[1:]...)
}

// exactOptima have the mean SNR and the loss in closed form, since no packet ever waits.
var exactOptima = []struct {
	name, source string
	least, limit float64
	truth        func(x []float64) (snr, loss float64)
}{
	{"targets", fmt.Sprintf(tunable, `policy = "targets"`, "", "{ u = [0.001, 0.9], v = [0.001, 0.9] }"), 8.6392, 1, func(x []float64) (float64, float64) {
		return byTargets(x[0], x[1], 1e-5/(x[0]*x[1])), 1e-5
	}},
	{"steps", fmt.Sprintf(tunable, `policy = "steps"`, "require { packet_loss = 1e-7 }", "{ u = [0, 25], v = [0, 20] }"), 21.68, 1e-7, func(x []float64) (float64, float64) {
		first, boost := math.Pow(10, x[0]/10), math.Pow(10, x[1]/10)
		second, third := first*boost, first*boost*boost
		return first + second*undecoded(1, first) + third*undecoded(1, first, second), undecoded(1, first, second, third)
	}},
	{
		"static", fmt.Sprintf(tunable, "policy = \"steps\"\nretransmissions = 1\ntime_correlation = 1", "require { packet_loss = 1e-3 }", "{ u = [0, 35], v = [0, 30] }"),
		61.74, 1e-3, func(x []float64) (float64, float64) {
			first, second := math.Pow(10, x[0]/10), math.Pow(10, (x[0]+x[1])/10)
			return first + second*below(1/first), below(1 / (first + second))
		},
	},
	// By Lagrange, each user's SNR goes as 1/distance, and the mean power is the mean distance squared over the loss.
	{"six users", sixUsers, 65 * 65 / 1e-3, 1e-3, func(x []float64) (power, loss float64) {
		for user, distance := range []float64{20, 35, 50, 70, 95, 120} {
			snr := math.Pow(10, x[user]/10)
			power, loss = power+snr*distance*distance/6, loss+below(1/snr)/6
		}
		return power, loss
	}},
}

// optimise keeps the shards, as a folder would.
func optimise(t *testing.T, source string, seed uint64) findings.Set {
	campaign, stored := load(t, source), map[key][]shard.Row{}
	campaign.Seed = seed
	s, err := New(t.Context(), campaign, func(spec shard.Spec) (rows []shard.Row) {
		if rows = stored[keyOf(spec)]; rows == nil {
			var err error
			if rows, err = shard.Compute(t.Context(), spec); err != nil {
				rows = nil
			}
			stored[keyOf(spec)] = rows
		}
		return rows
	})
	for err == nil && !s.Done() {
		for spec, wanted := s.Next(1); wanted; spec, wanted = s.Next(1) {
			for s.Fail(spec, "its policy failed") {
			}
		}
	}
	return s.Results()
}

func TestValidateExactOptima(t *testing.T) {
	for _, c := range exactOptima {
		t.Run(c.name, func(t *testing.T) {
			good, longest := 0, 0.0
			for seed := range *optimumSeeds {
				before := cputime.Seconds()
				winner := optimise(t, c.source, uint64(100+seed)).Optima[0]
				x, seconds := settingsOf(winner.Scenario), cputime.Seconds()-before
				snr, loss := c.truth(x)
				if excess := 10 * math.Log10(snr/c.least); winner.Outcome == findings.Found && loss <= c.limit && excess <= 0.2 {
					good++
				}
				longest = max(longest, seconds)
				t.Logf("%s at %v: %.3f dB over the optimum, a loss of %.3g, %d candidates, %.0f s", winner.Outcome, x, 10*math.Log10(snr/c.least), loss, winner.Candidates, seconds)
			}
			if t.Logf("%d of %d were within 0.2 dB, in at most %.0f s of CPU", good, *optimumSeeds, longest); 10*good < 9**optimumSeeds {
				t.Error("that is under nine in ten")
			}
		})
	}
}

// coarsestGrid is the widest step at which nine in ten grids, shifted at random, have a point that would do.
func coarsestGrid(truth func([]float64) (snr, loss float64), near []float64, least, limit float64, random *rand.Rand) (step float64) {
	const grids, reach = 100, 5 // the latter in steps from the optimum
	for step = 2; ; step *= 0.9 {
		serving := 0
		for range grids {
			u, v, serves := near[0]+step*random.Float64(), near[1]+step*random.Float64(), false
			for i := 0; i < 4*reach*reach && !serves; i++ {
				snr, loss := truth([]float64{u + step*float64(i/(2*reach)-reach), v + step*float64(i%(2*reach)-reach)})
				serves = loss <= limit && 10*math.Log10(snr/least) <= 0.2
			}
			if serves {
				serving++
			}
		}
		if 10*serving >= 9*grids {
			return step
		}
	}
}

// The grid is let off lightly: a point stops at its verdict, however rough its power is. A sample stands for all its points.
func TestValidateTheOptimiserAgainstAGrid(t *testing.T) {
	const sampled, searches = 100, 5
	c, random := exactOptima[1], rand.New(rand.NewPCG(1, 1))
	step := coarsestGrid(c.truth, []float64{10.35, 10.35}, c.least, c.limit, random)
	points, began := math.Ceil(25/step)*math.Ceil(20/step), cputime.Seconds()
	grid, _, _ := strings.Cut(c.source, "optimize {")
	for range sampled {
		at := fmt.Sprintf("policy = \"steps\"\nu = %g\nv = %g", 25*random.Float64(), 20*random.Float64())
		optimise(t, strings.Replace(grid, `policy = "steps"`, at, 1)+"}", 1)
	}
	byGrid := (cputime.Seconds() - began) * points / sampled
	began = cputime.Seconds()
	for seed := range uint64(searches) {
		optimise(t, c.source, seed)
	}
	bySearch := (cputime.Seconds() - began) / searches
	if t.Logf("%g points, %.2g dB apart, take %.0f s of CPU, and a search %.2g s", points, step, byGrid, bySearch); 10*bySearch > byGrid {
		t.Error("that is over a tenth")
	}
}

// Every candidate decodes 70% of what it sends, and the one that looks best owes that to chance alone.
func TestValidateTheWinnerOfAFlatProblemIsNotFlattered(t *testing.T) {
	const seeds, source = 200, `
policy "flat" { target = 0.3 }
sweep "s" {
  scenario {
    policy          = "flat"
    users           = 4
    blocks          = 4
    placement       = "even"
    retransmissions = 0
  }
  estimator = "plain"
  budget { phases = 4e4 }
  optimize {
    maximize = "slot_utilization"
    over     = { load = [0.5, 3.5] }
    points   = 20
  }
}`
	held := 0
	for seed := range uint64(seeds) {
		if e := optimise(t, source, seed).Optima[0].Estimate("slot_utilization"); *e.Lower <= 0.7 && 0.7 <= *e.Upper {
			held++
		}
	}
	if t.Logf("%d of %d intervals held", held, seeds); held < 182 { // which 95% intervals fall short of once in 170 studies
		t.Error("that is under their confidence")
	}
}
