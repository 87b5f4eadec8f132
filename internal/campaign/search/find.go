package search

import (
	"fmt"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/sweep"
)

// find looks for the value of a parameter at which the requirements stop passing.
type find struct {
	*bracket
	sweep  *sweep.Sweep
	origin sweep.Point
}

func (f *find) Open() (probes []Probe, err error) {
	rule := f.sweep.Rule
	rule.Confidence = f.ProbeConfidence(rule.Confidence)
	for _, value := range f.bracket.Open() {
		point, err := f.sweep.Probe(f.origin, value)
		if err != nil {
			return probes, fmt.Errorf("cannot probe %s = %v: %w", f.sweep.Find.Parameter, value, err)
		}
		probes = append(probes, Probe{value, point, rule})
	}
	return probes, nil
}

func (f *find) Races() bool  { return true }
func (f *find) Best() string { return "" }

func (f *find) Record(value float64, summary *estimate.Summary) {
	f.bracket.Record(value, summary.Verdict)
}

func (f *find) Report(set *findings.Set, probes int, failed bool) {
	outcome, lower, upper := f.Bracket()
	if failed {
		outcome = findings.Failed
	}
	set.Boundaries = append(set.Boundaries, findings.Boundary{
		Sweep: f.sweep.Name, Scenario: f.origin.Scenario, Parameter: f.sweep.Find.Parameter, Largest: f.sweep.Find.Largest,
		Lower: lower, Upper: upper, Confidence: f.sweep.Rule.Confidence, Outcome: outcome, Probes: probes,
	})
}
