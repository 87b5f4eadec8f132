//go:build validate

package estimate_test

import (
	"fmt"
	"testing"

	"github.com/fivenines/fivenines/internal/testkit/exact"
	"github.com/fivenines/fivenines/internal/testkit/pointtest"
)

func TestValidateAFactorysRadioAgainstAnotherSimulator(t *testing.T) { checkAllSimulated(t, 1) }

func TestValidateAuditOfAFactorysRadio(t *testing.T) {
	runRadioAudit(t, exact.Radio, *auditFirst, *auditCases, *auditSeconds, leastHeld, 0.1)
}

func TestValidateAuditOfCombinedFeatures(t *testing.T) {
	runRadioAudit(t, exact.Combined, *auditFirst, *auditCases/2, *auditSeconds, leastHeld, 0.1)
}

func TestValidateAuditOfDetours(t *testing.T) {
	runRadioAudit(t, exact.Detours, *auditFirst, *auditCases/2, *auditSeconds, leastHeld, 0.1)
}

// A rare loss of a rare class is an event of down to 1e-19 a phase, so these cases are fewer and get longer.
func TestValidateAuditOfMixedTraffic(t *testing.T) {
	runRadioAudit(t, exact.Mixed, *auditFirst, *auditCases/6, 3**auditSeconds, leastHeld, 0.1)
}

func TestValidateExactValuesOfAFactorysRadio(t *testing.T) {
	const mostSeconds = 400 // nominal ones, after which a seed has not held; a crowded block takes a third of its nominal time
	for i, row := range pointtest.RadioRows(t, "radio_exact.json") {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			s := pointtest.Load(t, row.Cell.Source()).Points[0].Scenario
			checkSeeds(t, func(seed uint64) bool {
				got, all := pointtest.RunFor(t, s, row.Rule(0.2), seed, mostSeconds), true
				for name, want := range row.Values {
					e := got.Of(name)
					all = all && e.Warning == "" && *e.Lower <= want[0]*1.005 && *e.Upper >= want[0]/1.005 // the values are good to 0.5%
				}
				return all
			})
		})
	}
}
