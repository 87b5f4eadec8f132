package report

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fivenines/fivenines/internal/campaign/findings"
)

const twoPolicies = `
policy "ladder" {
  settings { early = 0.1 }
  target = rounds_left == 0 ? error_budget : early
}
policy "steps" {
  settings { first_db = 10 }
  power_dbm = noise_dbm + pathloss_db + first_db
}
`

// curvesOf describes the first chart of a sweep: its legend, and the points of each curve.
func curvesOf(t *testing.T, source string) string {
	c := chartsOf(madeUp(t, source))[0]
	var parts []string
	for _, key := range c.Keys {
		parts = append(parts, key.Label)
	}
	for _, s := range c.Series {
		parts = append(parts, fmt.Sprint(len(s.Points)))
		for _, p := range s.Points {
			parts[len(parts)-1] += p.Label
		}
	}
	return strings.Join(append(parts, c.X.Categories...), "; ")
}

func TestEachCurveIsOnePolicyUnderItsName(t *testing.T) {
	plot := func(x string, more ...string) string {
		return fmt.Sprintf("plot \"p\" {\nx = %q\ny = \"power_dbm\"\n%s\n}", x, strings.Join(more, "\n"))
	}
	both := grid(`policy = ["paper", "ladder", "steps"]`, "early = [0.03, 0.1, 0.3]", "first_db = [10, 12]")
	named := "zip {\nlabel = [\"a\", \"b\"]\nload = [1, 2]\nrate = [1, 2]\n}"
	for source, want := range map[string]string{
		block(both, plot("mean_delay")): "paper policy; ladder policy; steps policy; 1; 3; 2",
		block(both, plot("mean_delay", `names = { "paper policy" = "Baseline", "steps policy" = "" }`)): "Baseline; ladder policy; 1; 3; 2",
		block(grid(`policy = ["paper", "ladder"]`, "early = [0.03, 0.1]"), plot("policy")):              "nothing to set; early = 0.03; early = 0.1; 1; 1; 1; paper; ladder",
		block(named):               "CC OMA; 2; a; b",
		block(named, plot("load")): "CC OMA; 2ab",
	} {
		if got := curvesOf(t, twoPolicies+source); got != want {
			t.Errorf("%s gives %q, not %q", source, got, want)
		}
	}
}

func TestAWholeAnswerIsDrawnWhereItIs(t *testing.T) {
	if p := boundaryPoint(findings.Boundary{Parameter: "blocks", Lower: new(5.0), Upper: new(6.0), Outcome: findings.Found}); p.Y != 6 || p.Low != 6 {
		t.Errorf("%+v", p)
	}
}
