//go:build validate

package schedule

import (
	"fmt"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fivenines/fivenines/internal/campaign/findings"
)

// Without retransmissions an outage is more arrivals than blocks, whose probability is known.
func TestValidateBracketsHoldAnExactBoundary(t *testing.T) {
	const seeds, boundary = 400, 5.53
	source := fmt.Sprintf(`sweep "s" {
  scenario { retransmissions = 0 }
  require { availability_outage = %v }
  find {
    largest   = "load"
    between   = [2, 9]
    tolerance = 0.1
  }
  budget { phases = 1e6 }
}`, distuv.Binomial{N: 40, P: boundary / 40}.Survival(10))
	held, found := 0, 0
	for seed := range uint64(seeds) {
		campaign := load(t, source)
		campaign.Seed = seed
		b := runAtOnce(t, campaign).Results().Boundaries[0]
		if *b.Lower <= boundary && boundary <= *b.Upper {
			held++
		}
		if b.Outcome == findings.Found {
			found++
		}
	}
	if t.Logf("%d of %d brackets held, and %d were as narrow as asked", held, seeds, found); held < 0.95*seeds {
		t.Error("that is under their confidence")
	}
}
