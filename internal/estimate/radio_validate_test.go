//go:build validate

package estimate_test

import (
	"flag"
	"fmt"
	"testing"
	"time"

	"github.com/fivenines/fivenines/internal/testkit/pointtest"
)

var radioSeeds = flag.Uint64("radio-seeds", 100, "how many seeds each exact value of a factory's radio gets")

func TestValidateAFactorysRadioAgainstAnotherSimulator(t *testing.T) { checkAllSimulated(t, 1) }

func TestValidateAuditOfAFactorysRadio(t *testing.T) {
	runRadioAudit(t, *auditFirst, *auditCases, *auditSeconds, func(n float64) float64 { return 0.93 * n }, 0.1)
}

func TestValidateExactValuesOfAFactorysRadio(t *testing.T) {
	for i, row := range pointtest.RadioRows(t, "radio_exact.json") {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			t.Parallel()
			s, held, began := pointtest.Load(t, row.Cell.Source()).Points[0].Scenario, uint64(0), time.Now()
			for seed := range *radioSeeds {
				got, all := pointtest.Run(t, s, row.Rule(0.2), 1000+seed), true
				for name, want := range row.Values {
					e := got.Of(name)
					all = all && e.Warning == "" && *e.Lower <= want[0]*1.005 && *e.Upper >= want[0]/1.005 // the values are good to 0.5%
				}
				if all {
					held++
				}
			}
			if t.Logf("row %d held in %d of %d seeds, at %.2g s each", i, held, *radioSeeds, time.Since(began).Seconds()/float64(*radioSeeds)); 10*held < 9**radioSeeds {
				t.Error("that is under 90%")
			}
		})
	}
}
