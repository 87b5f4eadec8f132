package model

import (
	"fmt"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"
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

// BenchmarkSplittingGain reports by how much splitting cuts the outage's variance ×
// time, and how many plain phases' time it needs to reach ±20%. It takes
// counting's variance as Poisson, which flatters counting.
func BenchmarkSplittingGain(b *testing.B) {
	oneRetransmission := func(load float64) Scenario {
		s := scenarioOf(CC, OMA, load)
		s.Retransmissions = 1
		return s
	}
	for _, s := range []Scenario{
		oneRetransmission(3), oneRetransmission(4), oneRetransmission(5),
		scenarioOf(CC, OMA, 7), scenarioOf(FiniteIR, OMA, 6), scenarioOf(CC, PCNOMA, 18), scenarioOf(CC, PCNOMA, 16),
	} {
		b.Run(fmt.Sprintf("%s/%s/L=%d/load=%g", s.HARQ, s.Access, s.Retransmissions, s.Load), func(b *testing.B) {
			const plainReplications = 50
			sim, ctx := newSimulator(s), b.Context()
			replicate := sim.splitWith(calibratedImportance(ctx, s))
			start := time.Now()
			for r := range uint64(plainReplications) {
				sim.replicatePlain(ctx, replication{1, r})
			}
			plainSeconds := time.Since(start).Seconds() / plainReplications
			var outages []float64
			for b.Loop() {
				outages = append(outages, replicate(ctx, replication{1, uint64(len(outages))}).Outages)
			}
			mean, variance := stat.MeanVariance(outages, nil)
			cost := b.Elapsed().Seconds() / float64(len(outages)) / plainSeconds
			b.ReportMetric(mean/(variance*cost), "gain")
			b.ReportMetric(variance/(mean*mean)*(1.96/0.2)*(1.96/0.2)*cost*float64(sim.measured), "phases-for-20%")
		})
	}
}
