package model_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/testkit/pointtest"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

type decideFunc func(*model.Phase)

func (f decideFunc) Decide(p *model.Phase) { f(p) }

var registered atomic.Int64

func inGo(decide decideFunc) model.PolicyChoice {
	name := fmt.Sprint("test_", registered.Add(1))
	model.RegisterPolicy(name, 1, func(model.Scenario) model.Policy { return decide })
	return model.PolicyChoice{Name: name, Version: 1}
}

// agree compares the metrics of two scenarios, which must be the same in law.
func agree(t *testing.T, a, b model.Scenario) {
	t.Helper()
	rule := sweep.Rule{Phases: 2e4}
	first, second := pointtest.Run(t, a, rule, 1), pointtest.Run(t, b, rule, 1)
	for _, name := range []string{metric.PowerMW, metric.MeanDelay, metric.SlotUtilization, metric.PacketLoss} {
		x, dx := first.Value(name)
		y, dy := second.Value(name)
		if math.Abs(x-y) > 4*math.Hypot(dx, dy)+1e-9*x || dx > 0.2*x {
			t.Errorf("%s %s: %s is %g ± %g against %g ± %g", a.HARQ, a.Access, name, x, dx, y, dy)
		}
	}
}

func TestAPolicyThatRestatesThePapersAgreesWithIt(t *testing.T) {
	const restated = `policy "restated" {
  target   = paper.target
  priority = rounds_left == 0 ? 1e6 - paper.power_dbm : paper.regret
}`
	for _, s := range pointtest.Schemes(0) {
		p := pointtest.Parameters{"harq": s.HARQ, "access": s.Access, "blocks": 5, "load": 0.14 * float64(s.Capacity()) * 2.5, "target_bler": 0.01}
		paper := p.Scenario(t)
		p["policy"] = "restated"
		agree(t, paper, p.Scenario(t, restated))
	}
}

func TestAPolicyInGoAgreesWithItsTwinInFormulas(t *testing.T) {
	twin := inGo(func(p *model.Phase) {
		order := make([]int, len(p.Packets))
		ranks := make([]float64, len(p.Packets))
		for i := range order {
			order[i], ranks[i] = i, float64(p.Packets[i].Round)+p.Random()/2
		}
		slices.SortFunc(order, func(i, j int) int { return cmp.Compare(ranks[j], ranks[i]) })
		for _, i := range order[:min(len(order), p.Blocks)] {
			p.Send(i, -116+0.8*p.Packets[i].PathlossDB+3*float64(p.Packets[i].Attempts))
		}
	})
	for _, harq := range []model.HARQ{model.CC, model.IR, model.FiniteIR} {
		formulas := pointtest.Parameters{"harq": harq, "policy": "open_loop", "rate": 2}.Scenario(t)
		written := formulas
		written.Policy = twin
		agree(t, formulas, written)
	}
}

func TestTheCellRefusesImpossibleDecisions(t *testing.T) {
	for want, decide := range map[string]decideFunc{
		"twice":         func(p *model.Phase) { p.Send(0, 0); p.Hold(0) },
		"names packet":  func(p *model.Phase) { p.Send(99, 0) },
		"NaN dBm":       func(p *model.Phase) { p.Send(0, math.NaN()) },
		"needs NOMA":    func(p *model.Phase) { p.SendPair(0, 0, 1, 0) },
		"error target":  func(p *model.Phase) { p.PowerFor(0, 2) },
		"panicked":      func(p *model.Phase) { _ = p.Packets[99] },
		"uses 2 blocks": func(p *model.Phase) { p.Send(0, 0); p.Send(1, 0) },
	} {
		s := model.Default()
		s.Users, s.Load, s.Blocks, s.Policy = 4, 4, 1, inGo(decide)
		simulator, err := model.New(s)
		if err == nil {
			_, err = simulator.Run(t.Context(), model.Batch{Replications: 1})
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestFormulasAllocateNothingInAPhase(t *testing.T) {
	simulator, err := model.New(pointtest.Parameters{"policy": "open_loop"}.Scenario(t))
	if err != nil {
		t.Fatal(err)
	}
	allocations := func(replications int) float64 {
		return testing.AllocsPerRun(2, func() { _, _ = simulator.Run(t.Context(), model.Batch{Replications: replications}) })
	}
	if many, one := allocations(20), allocations(1); many > one+200 { // room for each replication, and for strays
		t.Errorf("%g allocations in 20,000 phases, and %g in 1,000", many, one)
	}
}
