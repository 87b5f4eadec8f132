//go:build validate

package estimate_test

import (
	"flag"
	"testing"

	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/testkit/cputime"
	"github.com/fivenines/fivenines/internal/testkit/exact"
	"github.com/fivenines/fivenines/internal/testkit/pointtest"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

var (
	auditFirst   = flag.Uint64("audit-first", 0, "the number of the audit's first case")
	auditCases   = flag.Uint64("audit-cases", 540, "how many cases to audit")
	auditSeconds = flag.Float64("audit-seconds", 20, "the nominal CPU time after which a point counts as warned")
	rowFirst     = flag.Uint64("row-first", 1000, "the first seed of each exact reference value")
	rowSeeds     = flag.Uint64("row-seeds", 100, "how many seeds each exact reference value gets")
)

func leastHeld(judged float64) float64 { return 0.93 * judged }

func TestValidateAuditOfIntervals(t *testing.T) {
	a := runExactAudit(t, *auditFirst, *auditCases, *auditSeconds, leastHeld, 0.1)
	if rare := a.asked[exact.Loss].rare + a.asked[exact.Outage].rare; 3*rare < int(*auditCases) {
		t.Errorf("only %d of the probabilities are under 1e-7", rare)
	}
}

// countHeld runs a point on many seeds. A run that warns has not held.
func countHeld(t *testing.T, s model.Scenario, rule sweep.Rule, truths map[string]float64) {
	const seeds, least = 100, 90
	held, seconds := map[string]int{}, 0.0
	for seed := range uint64(seeds) {
		got := pointtest.Run(t, s, rule, 1000+seed)
		seconds += got.Seconds / seeds
		for name, truth := range truths {
			if e := got.Of(name); e.Warning == "" && *e.Lower <= truth*(1+1e-5) && *e.Upper >= truth*(1-1e-5) {
				held[name]++
			}
		}
	}
	for name := range truths {
		report := t.Logf
		if held[name] < least {
			report = t.Errorf
		}
		report("%s held in %d of %d seeds, at %.2g nominal seconds each", name, held[name], seeds, seconds)
	}
}

func TestValidateCellsFarFromThePapers(t *testing.T) {
	for _, c := range farCells {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			countHeld(t, c.parameters.Scenario(t), c.rule, c.truths)
		})
	}
}

func TestValidateRareKinds(t *testing.T) {
	for _, row := range rareRows(t) {
		t.Run(row.Kind, func(t *testing.T) {
			checkSeeds(t, func(seed uint64) bool {
				e := row.run(t, seed)
				return e.Warning == "" && *e.Lower <= row.Value && row.Value <= *e.Upper && *e.Upper <= 1.2**e.Value
			})
		})
	}
}

// checkSeeds wants nine in ten to hold. They run one at a time, so that the CPU time is each one's own.
func checkSeeds(t *testing.T, holds func(seed uint64) bool) {
	held, total, longest := uint64(0), 0.0, 0.0
	for seed := *rowFirst; seed < *rowFirst+*rowSeeds; seed++ {
		before := cputime.Seconds()
		ok := holds(seed)
		seconds := cputime.Seconds() - before
		if t.Logf("seed %d held: %t, in %.2f s", seed, ok, seconds); ok {
			held++
		}
		total, longest = total+seconds, max(longest, seconds)
	}
	if t.Logf("%s held in %d of %d seeds, in %.2g s of CPU each and %.2g s at most", t.Name(), held, *rowSeeds, total/float64(*rowSeeds), longest); 10*held < 9**rowSeeds {
		t.Error("that is under nine in ten")
	}
}

func TestValidateForcedPairsFailTheirLimit(t *testing.T) {
	failed := 0
	for seed := range uint64(100) {
		if pointtest.Run(t, forcedPairs.Scenario(t), require(metric.PowerMW, 5e-8), 1000+seed).Verdict == estimate.Fail {
			failed++
		}
	}
	if t.Logf("the verdict held in %d of 100 seeds", failed); failed < 90 {
		t.Error("that is under 90")
	}
}

func TestValidateShadowingAndAlarms(t *testing.T) {
	for _, p := range pointtest.CellPoints(t) {
		if s := p.Scenario.Scenario(t); s.ShadowingDB > 0 || s.BurstStart > 0 {
			t.Run(p.Scenario.String(), func(t *testing.T) {
				t.Parallel()
				name, truth := p.Headline()
				countHeld(t, s, pointtest.Precision(0.2, name), map[string]float64{name: truth})
			})
		}
	}
}

func TestValidateCoverageOfRatios(t *testing.T) { checkRatioCoverage(t, 400, 372) }
