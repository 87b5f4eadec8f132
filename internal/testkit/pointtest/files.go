package pointtest

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// Policies are those that the reference values use.
const Policies = `
policy "open_loop" {
  settings {
    p0_dbm   = -116
    fraction = 0.8
    boost_db = 3
  }
  priority  = round
  power_dbm = p0_dbm + fraction * pathloss_db + boost_db * attempts
}
policy "ladder" {
  settings { early = 0.1 }
  priority = round
  target   = rounds_left == 0 ? error_budget : early
}
policy "busy" {
  target = round > 0 || queued < capacity ? paper.target : queued > capacity + 3 ? 0.01 : 0.05
}
policy "steps" {
  settings {
    first_db = 10
    boost_db = 0
    fraction = 1
  }
  priority  = -rounds_left
  power_dbm = noise_dbm + fraction * pathloss_db + first_db + boost_db * attempts
}
policy "urgent" {
  settings { early = 0.1 }
  priority = -rounds_left
  target   = rounds_left == 0 ? error_budget : early
}
policy "stale" {
  settings {
    first_db = 10
    trust    = 0.5
  }
  priority  = -rounds_left
  power_dbm = noise_dbm + pathloss_db + first_db - 10 * trust * log10(max(last_gain, 0.01))
}
policy "rescue" {
  settings {
    first_db  = 10
    rescue_db = 3
  }
  priority  = -rounds_left
  power_dbm = noise_dbm + pathloss_db + first_db + rescue_db * losses_in_row
}
`

// Parameters are a scenario as a sweep file would set it.
type Parameters map[string]any

func (p Parameters) String() string {
	var lines []string
	for _, name := range slices.Sorted(maps.Keys(p)) {
		value, _ := json.Marshal(p[name]) // which spells numbers, text and lists as HCL does
		lines = append(lines, fmt.Sprintf("%s=%s", name, value))
	}
	return strings.Join(lines, " ")
}

// Scenario loads the parameters as a user's file would, beside the reference
// policies and any others.
func (p Parameters) Scenario(t testing.TB, otherPolicies ...string) model.Scenario {
	t.Helper()
	return Load(t, strings.Join(otherPolicies, "\n")+"\nsweep \"s\" {\n"+p.Block("scenario")+"}\n").Points[0].Scenario
}

// Block returns the parameters as a block with that head.
func (p Parameters) Block(head string) string {
	return fmt.Sprintf("%s {\n%s\n}\n", head, strings.ReplaceAll(p.String(), " ", "\n"))
}

// Load returns the first sweep of a file that has the reference policies too.
func Load(t testing.TB, source string) *sweep.Sweep {
	t.Helper()
	campaign, err := sweep.Load("test.hcl", []byte(Policies+source), sweep.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return &campaign.Sweeps[0]
}

// CellPoint is a row of points in cell_exact.json.
type CellPoint struct {
	Scenario    Parameters
	PacketLoss  float64   `json:"packet_loss"`
	Undelivered []float64 `json:"undelivered_after"`
	Power       float64   `json:"power_mw"`
	Limited     float64   `json:"power_limited_rate"`
	Outage      float64   `json:"availability_outage"`
	DropRate    float64   `json:"drop_rate"`
}

// CellPoints returns the exact values of cells beyond the paper's.
func CellPoints(t testing.TB) []CellPoint {
	t.Helper()
	return ReadReference[struct{ Points []CellPoint }](t, "cell_exact.json").Points
}

// Headline returns the point's loss or outage.
func (p CellPoint) Headline() (name string, value float64) {
	if p.Outage > 0 {
		return metric.AvailabilityOutage, p.Outage
	}
	return metric.PacketLoss, p.PacketLoss
}
