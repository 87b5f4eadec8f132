//go:build validate

package schedule

import (
	"flag"
	"fmt"
	"math"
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
	truth        func(a, b float64) (snr, loss float64)
}{
	{"targets", fmt.Sprintf(tunable, `policy = "targets"`, "", "{ u = [0.001, 0.9], v = [0.001, 0.9] }"), 8.6392, 1, func(a, b float64) (float64, float64) {
		return byTargets(a, b, 1e-5/(a*b)), 1e-5
	}},
	{"steps", fmt.Sprintf(tunable, `policy = "steps"`, "require { packet_loss = 1e-7 }", "{ u = [0, 25], v = [0, 20] }"), 21.68, 1e-7, func(a, b float64) (float64, float64) {
		first, boost := math.Pow(10, a/10), math.Pow(10, b/10)
		second, third := first*boost, first*boost*boost
		return first + second*undecoded(1, first) + third*undecoded(1, first, second), undecoded(1, first, second, third)
	}},
	{
		"static", fmt.Sprintf(tunable, "policy = \"steps\"\nretransmissions = 1\ntime_correlation = 1", "require { packet_loss = 1e-3 }", "{ u = [0, 35], v = [0, 30] }"),
		61.74, 1e-3, func(a, b float64) (float64, float64) {
			first, second := math.Pow(10, a/10), math.Pow(10, (a+b)/10)
			return first + second*below(1/first), below(1 / (first + second))
		},
	},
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
				snr, loss := c.truth(x[0], x[1])
				if excess := 10 * math.Log10(snr/c.least); winner.Outcome == findings.Found && loss <= c.limit && excess <= 0.2 {
					good++
				}
				longest = max(longest, seconds)
				t.Logf("%s at %v: %.3f dB over the optimum, a loss of %.3g, %d candidates, %.0f s", winner.Outcome, x[:2], 10*math.Log10(snr/c.least), loss, winner.Candidates, seconds)
			}
			if t.Logf("%d of %d were within 0.2 dB, in at most %.0f s of CPU", good, *optimumSeeds, longest); 10*good < 9**optimumSeeds {
				t.Error("that is under nine in ten")
			}
		})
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
