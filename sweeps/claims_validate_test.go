//go:build validate

package sweeps_test

import (
	"flag"
	"fmt"
	"math"
	"path/filepath"
	"testing"

	"github.com/fivenines/fivenines/coordinator"
	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/model"
)

var resultsDir = flag.String("results", "", "keep the campaigns in this folder, and resume them from it")

func runShipped(t *testing.T, name string) findings.Set {
	dir := filepath.Join(*resultsDir, name)
	if *resultsDir == "" {
		dir = t.TempDir()
	}
	if complete, err := coordinator.Run(t.Context(), coordinator.Options{File: name + ".hcl", Dir: dir}); err != nil || !complete {
		t.Fatalf("complete: %t, error: %v", complete, err)
	}
	set, err := results.Read(dir)
	if err != nil {
		t.Fatal(err)
	}
	return set
}

// span is an interval. Its arithmetic takes the worst case of both ends.
type span struct{ value, lower, upper float64 }

func (a span) minus(b span) span {
	return span{a.value - b.value, a.lower - b.upper, a.upper - b.lower}
}
func (a span) over(b span) span { return span{a.value / b.value, a.lower / b.upper, a.upper / b.lower} }

// within checks that the whole interval lies in a range.
func (a span) within(t *testing.T, low, high float64, claim string, args ...any) {
	t.Helper()
	report := t.Logf
	if a.lower < low || a.upper > high {
		report = t.Errorf
	}
	report("%s: %.3g [%.3g, %.3g], expected within [%g, %g]", fmt.Sprintf(claim, args...), a.value, a.lower, a.upper, low, high)
}

type paper struct {
	*testing.T
	findings.Set
}

// at returns a metric from the sweep that measured it most precisely.
func (p paper) at(name string, harq model.HARQ, access model.Access, rate, load float64) span {
	p.Helper()
	best := span{upper: math.Inf(1)}
	for _, point := range p.Points {
		s, e := point.Scenario, point.Estimate(name)
		sound := e.Warning == "" || e.Warning == "the precision asked for was not reached" // then it is only wider
		if s.HARQ == harq && s.Access == access && s.Rate == rate && s.Load == load &&
			sound && *e.Upper-*e.Lower < best.upper-best.lower {
			best = span{*e.Value, *e.Lower, *e.Upper}
		}
	}
	if math.IsInf(best.upper, 1) {
		p.Fatalf("no %s without a warning for %s %s at rate %g and load %g", name, harq, access, rate, load)
	}
	return best
}

const (
	cc, ir, finite = model.CC, model.IR, model.FiniteIR
	oma, pc, rc    = model.OMA, model.PCNOMA, model.RCNOMA
	outage, dBm    = metric.AvailabilityOutage, metric.PowerDBm
)

var unbounded = math.Inf(1)

// The ranges say what docs/reproduction.md says, also where that differs from the paper.
func TestValidatePaper(t *testing.T) {
	p := paper{t, runShipped(t, "paper")}
	p.checkOutage()
	p.checkPower()
	p.checkZonesAndUtilization()
}

func (p paper) checkOutage() {
	for _, harq := range []model.HARQ{cc, ir, finite} {
		p.at(outage, harq, oma, 1, 7).within(p.T, 0, 3e-6, "%s OMA outage at load 7", harq)
		p.at(outage, harq, oma, 1, 8).within(p.T, 1e-5, 1e-3, "%s OMA outage at load 8", harq)
		p.at(outage, harq, pc, 1, 17).within(p.T, 0, 3e-6, "%s NOMA outage at load 17", harq)
		p.at(outage, harq, pc, 1, 18).within(p.T, 1e-5, 1e-3, "%s NOMA outage at load 18", harq)
		p.at(outage, harq, oma, 1, 5.5).within(p.T, 0, 2e-9, "%s OMA outage at load 5.5", harq)
		p.at(outage, harq, pc, 1, 15.5).within(p.T, 0, 1e-9, "%s NOMA outage at load 15.5", harq)
	}
	p.at(outage, finite, oma, 2, 7).within(p.T, 1e-5, 1e-4, "finite_ir OMA outage at rate 2, load 7")
	p.at(outage, finite, pc, 2, 17.5).within(p.T, 1e-5, 1e-3, "finite_ir NOMA outage at rate 2, load 17.5")
	p.at(outage, cc, oma, 1, 10).within(p.T, 0.05, 1, "OMA outage at load 10")
	p.at(outage, cc, pc, 1, 20).within(p.T, 0.05, 1, "NOMA outage at load 20")
	p.at(outage, ir, oma, 2, 7).over(p.at(outage, cc, oma, 1, 7)).within(p.T, 1, unbounded, "outage of ir at rate 2 over cc")
	p.at(outage, finite, oma, 2, 7).over(p.at(outage, ir, oma, 2, 7)).within(p.T, 1, unbounded, "outage of finite_ir over ir at rate 2")
	p.at(metric.PacketLoss, cc, oma, 1, 6).within(p.T, 0.8e-5, 1.2e-5, "OMA packet loss at load 6")
	p.at(metric.PacketLoss, cc, pc, 1, 16).within(p.T, 0.8e-5, 1.2e-5, "NOMA packet loss at load 16")
}

func (p paper) checkPower() {
	const margin = 0.6 // dB, about the paper's rounding plus two half-widths
	near := func(got span, want float64, claim string, args ...any) {
		p.Helper()
		got.within(p.T, want-margin, want+margin, claim, args...)
	}
	near(p.at(dBm, cc, oma, 1, 4).minus(p.at(dBm, cc, pc, 1, 4)), 0, "OMA over pc_noma at load 4")
	p.at(dBm, cc, oma, 1, 8).minus(p.at(dBm, cc, pc, 1, 8)).within(p.T, 10, unbounded, "OMA over pc_noma at load 8")
	near(p.at(dBm, cc, rc, 1, 2).minus(p.at(dBm, cc, pc, 1, 2)), 1, "rc_noma over pc_noma at rate 1")
	near(p.at(dBm, cc, rc, 2, 2).minus(p.at(dBm, cc, pc, 2, 2)), 9, "rc_noma over pc_noma at rate 2")
	for access, saving := range map[model.Access]float64{oma: 1.5, pc: 1.5, rc: 2.5} {
		near(p.at(dBm, cc, access, 2, 4).minus(p.at(dBm, ir, access, 2, 4)), saving, "ir's saving on cc under %s", access)
	}
	p.at(dBm, ir, oma, 2, 8).minus(p.at(dBm, cc, oma, 2, 8)).within(p.T, 0, unbounded, "ir over cc under OMA at load 8")
	near(p.at(dBm, ir, rc, 1, 8).minus(p.at(dBm, finite, rc, 1, 8)), 4.5, "finite_ir's saving on ir at rate 1")
	near(p.at(dBm, ir, rc, 2, 8).minus(p.at(dBm, finite, rc, 2, 8)), 11, "finite_ir's saving on ir at rate 2")
	p.at(dBm, finite, pc, 2, 18).minus(p.at(dBm, finite, pc, 2, 14)).within(p.T, 0, 6, "finite_ir's rise from load 14 to 18")
	p.at(dBm, cc, pc, 2, 18).minus(p.at(dBm, cc, pc, 2, 14)).within(p.T, 40, unbounded, "cc's rise from load 14 to 18")
	p.at(dBm, cc, rc, 1.25, 8).minus(p.at(dBm, cc, rc, 1, 8)).within(p.T, 3, unbounded, "rc_noma's rise from rate 1 to 1.25")
	p.at(dBm, cc, pc, 1.25, 8).minus(p.at(dBm, cc, pc, 1, 8)).within(p.T, 0, 2.5, "pc_noma's rise from rate 1 to 1.25")
}

func (p paper) checkZonesAndUtilization() {
	nearOverFar := func(access model.Access, load float64) span {
		return p.at(metric.PowerNearMW, cc, access, 2, load).over(p.at(metric.PowerFarMW, cc, access, 2, load))
	}
	nearOverFar(pc, 2).within(p.T, 0, 0.2, "near over far power, pc_noma at load 2")
	nearOverFar(pc, 8).within(p.T, 0.5, 1, "near over far power, pc_noma at load 8")
	nearOverFar(pc, 18).within(p.T, 1, unbounded, "near over far power, pc_noma at load 18")
	nearOverFar(oma, 8).within(p.T, 1, unbounded, "near over far power, OMA at load 8")
	nearOverFar(rc, 2).within(p.T, 0.5, 1, "near over far power, rc_noma at load 2")
	for _, load := range []float64{2, 6} {
		gain := p.at(metric.SlotUtilization, cc, rc, 1, load).over(p.at(metric.SlotUtilization, cc, pc, 1, load))
		gain.within(p.T, 1.6, 2, "utilization of rc_noma over pc_noma at load %g", load)
	}
}

// paper.hcl asks for no outage under rc_noma, so this claim rests on claims.hcl.
func TestValidateBothNOMAModesAreEquallyAvailable(t *testing.T) {
	p := paper{t, runShipped(t, "claims")}
	p.at(outage, cc, rc, 1, 18).over(p.at(outage, cc, pc, 1, 18)).within(t, 0.5, 2, "outage of rc_noma over pc_noma at load 18")
}

func TestValidateNOMACarriesMoreThanTwiceTheLoad(t *testing.T) {
	capacity := map[model.HARQ]map[model.Access]span{cc: {}, ir: {}, finite: {}}
	for _, b := range runShipped(t, "capacity").Boundaries {
		if b.Outcome != findings.Found {
			t.Fatalf("%s %s: %s", b.Scenario.HARQ, b.Scenario.Access, b.Outcome)
		}
		capacity[b.Scenario.HARQ][b.Scenario.Access] = span{(*b.Lower + *b.Upper) / 2, *b.Lower, *b.Upper}
	}
	for harq, of := range capacity {
		if len(of) != 3 {
			t.Fatalf("%s has %d answers", harq, len(of))
		}
		of[pc].over(of[oma]).within(t, 2, 3, "%s: pc_noma %v over OMA %v", harq, of[pc], of[oma])
		of[rc].over(of[oma]).within(t, 2, 3, "%s: rc_noma %v over OMA %v", harq, of[rc], of[oma])
	}
}
