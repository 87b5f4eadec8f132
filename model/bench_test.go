package model

import (
	"fmt"
	"testing"
)

func scenarioOf(harq HARQ, access Access, load float64) Scenario {
	s := Default()
	s.HARQ, s.Access, s.Load, s.Rate = harq, access, load, 2
	return s
}

// BenchmarkSimulate is for profiling; bench/ has the comparison with the baseline.
func BenchmarkSimulate(b *testing.B) {
	for _, harq := range []HARQ{CC, IR, FiniteIR} {
		for _, s := range []Scenario{scenarioOf(harq, OMA, 8), scenarioOf(harq, RCNOMA, 8), scenarioOf(harq, PCNOMA, 18)} {
			b.Run(fmt.Sprintf("%s/%s", s.HARQ, s.Access), func(b *testing.B) { benchmarkScenario(b, s) })
		}
	}
}

func BenchmarkLargeCell(b *testing.B) {
	for _, harq := range []HARQ{CC, FiniteIR} {
		for _, access := range []Access{OMA, PCNOMA, RCNOMA} {
			s := scenarioOf(harq, access, 80)
			s.Users, s.Blocks = 400, 100
			b.Run(fmt.Sprintf("%s/%s", s.HARQ, s.Access), func(b *testing.B) { benchmarkScenario(b, s) })
		}
	}
}

func benchmarkScenario(b *testing.B, s Scenario) {
	sim, packets := newSimulator(s), int64(0)
	for next := int64(0); b.Loop(); next++ {
		sums, err := sim.Run(b.Context(), Batch{Seed: 1, First: next, Replications: 1})
		if err != nil {
			b.Fatal(err)
		}
		packets += sums.Arrived
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(packets), "ns/packet")
}
