package coordinator_test

import (
	"fmt"
	"testing"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/present/results"
)

func findBlock(goal, parameter, between string, tolerance float64) string {
	return fmt.Sprintf("find {\n %s = %q\n between = %s\n tolerance = %v\n}", goal, parameter, between, tolerance)
}

func TestFindBracketsKnownBoundaries(t *testing.T) {
	const oneShot = "scenario {\n retransmissions = 0\n load = 8\n}"
	c := newCampaign(t,
		// Without retransmissions an outage is more arrivals than blocks, which are
		// binomial: above 11 with probability 0.088, and above 12 with 0.043.
		sweepBlock("blocks", oneShot, "require { availability_outage = 0.06 }", findBlock("smallest", "blocks", "[2, 30]", 1))+
			// Decode loss is the target, wherever no packet is dropped.
			sweepBlock("target", "scenario { load = 2 }", "require { decode_loss = 2.2e-4 }", findBlock("largest", "target_bler", "[1e-7, 0.1]", 1e-3))+
			sweepBlock("none", "require { drop_rate = 0.1 }", findBlock("largest", "load", "[1, 3]", 0.1)))
	c.finish()
	set := c.results()
	blocks, target, none := set.Boundaries[0], set.Boundaries[1], set.Boundaries[2]
	if blocks.Outcome != findings.Found || *blocks.Lower != 11 || *blocks.Upper != 12 {
		t.Errorf("blocks: %s, %s", blocks.Outcome, results.Bracket(blocks))
	}
	if target.Outcome != findings.Found || *target.Lower > 2.2e-4 || *target.Upper < 2.2e-4 || *target.Upper > 2**target.Lower {
		t.Errorf("target: %s, %s", target.Outcome, results.Bracket(target))
	}
	if none.Outcome != findings.AllPass || none.Probes != 2 {
		t.Errorf("none: %s after %d probes", none.Outcome, none.Probes)
	}
	verdicts := map[int]estimate.Verdict{}
	for _, p := range set.Points[:blocks.Probes] {
		verdicts[p.Scenario.Blocks] = p.Verdict
	}
	if verdicts[11] != estimate.Fail || verdicts[12] != estimate.Pass {
		t.Errorf("the listed probes have the verdicts %v", verdicts)
	}
}
