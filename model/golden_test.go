package model_test

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/fivenines/fivenines/internal/testkit/pointtest"
	"github.com/fivenines/fivenines/model"
)

// goldenFile holds a fingerprint of the plain sums, the details, the warm-up and the
// trace of each cell below. The release c25871c made them, and they never change: users'
// stored shards hold these sums.
const goldenFile = "testdata/plain_sums.golden"

const goldenPolicies = `
policy "gambler" {
  send      = random > 0.1 || rounds_left == 0 && distance < 110
  priority  = queued > capacity ? paper.regret : random
  target    = rounds_left == 0 ? error_budget : min(0.3, paper.target * 2)
  pair_cost = abs(a.pathloss_db - b.pathloss_db) + a.random
}
policy "even" { priority = 0 }
`

var goldenVariants = map[string]pointtest.Parameters{
	"paper":       {},
	"disc":        {"placement": "disc", "pathloss_1m_db": 30},
	"shadowing":   {"shadowing_db": 6},
	"layout":      {"shadowing_db": 6, "layout": 3},
	"power_limit": {"max_power_dbm": -80},
	"antennas":    {"antennas": 3},
	"residual":    {"sic_residual": 0.1},
	"grants":      {"grant_loss": 0.1},
	"poisson":     {"traffic": "poisson"},
	"periodic":    {"traffic": "periodic", "load": 3},
	"alarms":      {"burst_load": 9, "burst_start": 0.02, "burst_length": 4},
	"no_retry":    {"retransmissions": 0},
	"everything": {
		"placement": "disc", "shadowing_db": 4, "max_power_dbm": -80, "antennas": 2, "sic_residual": 0.05, "grant_loss": 0.05,
		"traffic": "poisson", "burst_load": 9, "burst_start": 0.02, "burst_length": 4,
	},
	"open_loop":        {"policy": "open_loop"},
	"ladder":           {"policy": "ladder"},
	"busy":             {"policy": "busy"},
	"ties":             {"policy": "even"},
	"gambler":          {"policy": "gambler"},
	"gambler_impaired": {"policy": "gambler", "antennas": 2, "grant_loss": 0.1, "max_power_dbm": -80},
	"go":               {},
	"go_impaired":      {"antennas": 2, "grant_loss": 0.1, "max_power_dbm": -80, "sic_residual": 0.1},
}

// everyDecision holds, sends and pairs, by the paper's plan, a target and chance.
func everyDecision(p *model.Phase) {
	for i, used := 0, 0; i < len(p.Packets) && used < p.Blocks; i++ {
		_, paper, _ := p.Paper(i)
		switch next := i + 1; {
		case p.Random() < 0.1:
			p.Hold(i)
			continue
		case next < len(p.Packets) && p.CanPair(i, next):
			p.SendPair(i, p.PowerFor(i, 0.01), next, p.PowerFor(next, 0.2))
			i++
		default:
			p.Send(i, max(paper, -100))
		}
		used++
	}
}

func plainFingerprint(t *testing.T, s model.Scenario) string {
	simulator, err := model.New(s)
	if err != nil {
		t.Fatal(err)
	}
	hash, batch := sha256.New(), model.Batch{Seed: 7, First: 3, Replications: 1}
	for _, details := range [][]string{nil, {"zones", "users", "delays", "limited", "powers"}} {
		sums, lists, err := simulator.RunStudy(t.Context(), batch, model.Study{Details: details})
		fmt.Fprintln(hash, sums, lists, err)
		batch.First++
	}
	settling, err := simulator.Settling(t.Context(), model.Plain)
	fmt.Fprintln(hash, settling, err)
	err = simulator.Trace(t.Context(), batch, func(phase *model.TracedPhase) bool {
		for _, p := range phase.Packets { // decibels are for display, and their last bits are the processor's
			fmt.Fprintf(hash, "%d %d %d %d %.6f %.6f %t %s %t\n", p.User, p.Round, p.Block, min(p.Partner, 1), p.PowerDBm, p.SINRdB, p.Limited, p.Outcome, p.Lost)
		}
		fmt.Fprintln(hash, phase.Alarm, phase.Outage)
		return phase.Phase < 60
	})
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:12])
}

func TestPlainSumsKeepTheReleasesBits(t *testing.T) {
	t.Parallel()
	golden, err := os.ReadFile(goldenFile)
	if err != nil {
		t.Fatal(err)
	}
	lines, written := strings.Split(strings.TrimSpace(string(golden)), "\n"), inGo(everyDecision)
	for _, scheme := range pointtest.Schemes(0) {
		for _, name := range slices.Sorted(maps.Keys(goldenVariants)) {
			p := pointtest.Parameters{
				"harq": scheme.HARQ, "access": scheme.Access, "rate": 1.5, "users": 12, "blocks": 3,
				"load": 0.24 * float64(scheme.Capacity()), "target_bler": 0.003,
			}
			maps.Copy(p, goldenVariants[name])
			s := p.Scenario(t, goldenPolicies)
			if strings.HasPrefix(name, "go") {
				s.Policy = written
			}
			if line := fmt.Sprint(s.HARQ, "/", s.Access, "/", name, " ", plainFingerprint(t, s)); !slices.Contains(lines, line) {
				t.Errorf("not in %s: %s", goldenFile, line)
			}
		}
	}
}
