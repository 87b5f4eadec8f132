package model

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// recorder notes what it is told of users' pasts, and sends all that fit at a power that often fails.
type recorder struct{ told *[][2]float64 }

func (r recorder) Decide(p *Phase) {
	*r.told = (*r.told)[:0]
	for i, packet := range p.Packets {
		if *r.told = append(*r.told, [2]float64{p.LastGain(i), float64(p.LossesInRow(i))}); i < p.Blocks {
			p.Send(i, packet.PathlossDB-129.1)
		}
	}
}

var told [][2]float64

func init() {
	RegisterPolicyWithMemory("recorder", 1, func(Scenario) Policy { return recorder{&told} })
	RegisterPolicy("forgetful", 1, func(Scenario) Policy { return recorder{new([][2]float64)} })
}

func TestUsersPastsAreWhatATraceShows(t *testing.T) {
	s := Default()
	s.Users, s.Load, s.Blocks, s.Traffic, s.TimeCorrelation, s.SurvivalPackets = 3, 2, 5, Poisson, new(0.9), new(2)
	s.Policy = PolicyChoice{Name: "recorder", Version: 1, Memory: true}
	simulator, err := New(s)
	if err != nil {
		t.Fatal(err)
	}
	batch := Batch{Seed: 1, Replications: 1, WarmUp: 50_000}
	order, lost, gains, checked := map[int][]int{}, map[int]bool{}, map[int]float64{}, 0
	run := func(packets []int) (losses int) {
		for _, number := range packets {
			if wasLost, known := lost[number]; !known {
				break
			} else if losses++; !wasLost {
				losses = 0
			}
		}
		return losses
	}
	var failures, unavailable float64
	err = simulator.Trace(t.Context(), batch, func(phase *TracedPhase) bool {
		sent := map[int][]float64{}
		for i, p := range phase.Packets {
			if p.Round == 0 {
				order[p.User] = append(order[p.User][max(len(order[p.User])-100, 0):], p.Number)
			}
			if want := [2]float64{gains[p.User], float64(run(order[p.User]))}; phase.Phase > 100 {
				if checked++; math.Abs(told[i][0]/want[0]-1) > 1e-9 || told[i][1] != want[1] {
					t.Fatalf("phase %d, %+v: told %v, want %v", phase.Phase, p, told[i], want)
				}
			}
			if p.Block > 0 {
				sent[p.User] = append(sent[p.User], math.Pow(10, p.SINRdB/10))
			}
		}
		for _, p := range phase.Packets {
			if p.Lost || p.Outcome == "decoded" {
				lost[p.Number] = p.Lost
			}
		}
		for _, p := range phase.Packets {
			if own := order[p.User]; p.Lost && run(own[:1+slices.Index(own, p.Number)]) >= 3 {
				unavailable++
				failures += map[int]float64{3: 1}[run(own[:1+slices.Index(own, p.Number)])]
			}
		}
		for user, own := range sent {
			gains[user] = stat.Mean(own, nil)
		}
		return true
	})
	_, details, errRun := simulator.RunStudy(t.Context(), batch, Study{Details: []string{"runs"}})
	if err != nil || errRun != nil || checked < 1e5 || failures < 1000 || math.Abs(details["runs"][0]/failures-1) > 0.05 || math.Abs(details["runs"][1]/unavailable-1) > 0.05 {
		t.Errorf("the sums are %v, and the trace has %v and %v; %v, %v", details["runs"], failures, unavailable, err, errRun)
	}

	s.Policy = PolicyChoice{Name: "forgetful", Version: 1}
	simulator, _ = New(s)
	if _, err := simulator.Run(t.Context(), batch); err == nil || !strings.Contains(err.Error(), "RegisterPolicyWithMemory") {
		t.Errorf("a policy without memory got %v", err)
	}
}

func TestAPolicyThatNeverLeavesARunOfLossesDoesNotSettle(t *testing.T) {
	for step, settles := range map[string]bool{"3": true, "-20": false} {
		s := Default()
		s.Load, s.Policy.Formulas = 2, "priority:round;power_dbm:add(add(-110,pathloss_db),mul("+step+",losses_in_row))"
		simulator, err := New(s)
		if err != nil {
			t.Fatal(err)
		}
		if settling, err := simulator.Settling(t.Context(), Plain); settling.Settled != settles || err != nil {
			t.Errorf("%s dB for each loss: %+v, %v", step, settling, err)
		}
	}
}
