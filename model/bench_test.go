package model

import (
	"fmt"
	"testing"
	"time"

	"github.com/fivenines/fivenines/model/internal/sample"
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

// BenchmarkRandomNumbers is the floor under the kernel: a packet in the paper's cell
// draws about one number to arrive, and a fade for each of its 1.2 attempts.
func BenchmarkRandomNumbers(b *testing.B) {
	var stream sample.Stream
	stream.Restart(1, 0, 0)
	total := 0.0
	for b.Loop() {
		for range 22 {
			total += stream.Uniform()
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/10, "ns/packet")
	b.ReportMetric(total/float64(22*b.N), "mean")
}

// openLoop is the manual's example of open-loop power control, as it is compiled.
const openLoop = "priority:round;power_dbm:add(add(-116,mul(0.8,pathloss_db)),mul(3,attempts))"

// BenchmarkOpenLoop reports a policy's speed over that of the paper's, in the default cell.
func BenchmarkOpenLoop(b *testing.B) {
	takeTurns(b, Default(), map[string]func(*Scenario){"open_loop": func(s *Scenario) { s.Policy.Formulas = openLoop }})
}

// BenchmarkRealCell reports each impairment's speed over that of the same scheme in
// the paper's cell.
func BenchmarkRealCell(b *testing.B) {
	impairments := map[string]func(*Scenario){
		"limit-60":  func(s *Scenario) { s.MaxPowerDBm = new(-60.0) }, // doubles the loss
		"limit-70":  func(s *Scenario) { s.MaxPowerDBm = new(-70.0) }, // and adds half to the retransmissions
		"shadowing": func(s *Scenario) { s.ShadowingDB = 4 },
		"grants":    func(s *Scenario) { s.GrantLoss = 0.01 },
		"poisson":   func(s *Scenario) { s.Traffic = Poisson },
		"periodic":  func(s *Scenario) { s.Traffic = Periodic },
		"alarms":    func(s *Scenario) { s.BurstLoad, s.BurstStart, s.BurstLength = 14, 0.001, 5 },
		"antennas":  func(s *Scenario) { s.Antennas = 4 },
	}
	for _, harq := range []HARQ{CC, IR, FiniteIR} {
		for _, s := range []Scenario{scenarioOf(harq, OMA, 8), scenarioOf(harq, RCNOMA, 8), scenarioOf(harq, PCNOMA, 40.0/3)} {
			b.Run(fmt.Sprintf("%s/%s", s.HARQ, s.Access), func(b *testing.B) { takeTurns(b, s, impairments) })
		}
	}
}

// takeTurns runs a scenario and its variants in turn, so that they meet the same machine.
func takeTurns(b *testing.B, s Scenario, impairments map[string]func(*Scenario)) {
	sims := map[string]*Simulator{"paper": mustNew(b, s)}
	for name, impair := range impairments {
		changed := s
		impair(&changed)
		sims[name] = mustNew(b, changed)
	}
	seconds, packets := map[string]float64{}, map[string]float64{}
	for next := int64(0); b.Loop(); next++ {
		for name, sim := range sims {
			start := time.Now()
			sums, _ := sim.Run(b.Context(), Batch{Seed: 1, First: next, Replications: 1})
			seconds[name] += time.Since(start).Seconds()
			packets[name] += float64(sums.Arrived)
		}
	}
	for name := range impairments {
		b.ReportMetric(packets[name]/seconds[name]*seconds["paper"]/packets["paper"], name)
	}
}

func benchmarkScenario(b *testing.B, s Scenario) {
	sim, packets := mustNew(b, s), int64(0)
	for next := int64(0); b.Loop(); next++ {
		sums, err := sim.Run(b.Context(), Batch{Seed: 1, First: next, Replications: 1})
		if err != nil {
			b.Fatal(err)
		}
		packets += sums.Arrived
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(packets), "ns/packet")
}

func mustNew(t testing.TB, s Scenario) *Simulator {
	t.Helper()
	sim, err := New(s)
	if err != nil {
		t.Fatal(err)
	}
	return sim
}
