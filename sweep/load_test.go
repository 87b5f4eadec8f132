package sweep

import (
	"fmt"
	"math"
	"reflect"
	"testing"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/model"
)

func fixture(t testing.TB, name string) string {
	t.Helper()
	source, err := Read("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(source)
}

func checkEqual[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}

func TestEveryKindOfBlock(t *testing.T) {
	c := mustLoad(t, fixture(t, "full.hcl"))
	s := c.Sweeps[0]
	checkEqual(t, "seed", c.Seed, 2021)
	checkEqual(t, "variables", c.Variables, map[string]string{"r": "2"})
	checkEqual(t, "axes", s.Axes, []string{"access", "load", "users", "blocks"})
	checkEqual(t, "points",
		column(s, func(s model.Scenario) string { return fmt.Sprintf("%s/%g/%d/%d", s.Access, s.Load, s.Users, s.Blocks) }),
		"[oma/4/40/10 oma/4/80/20 oma/8/40/10 oma/8/80/20 oma/12/80/20 "+
			"pc_noma/4/40/10 pc_noma/4/80/20 pc_noma/8/40/10 pc_noma/8/80/20 pc_noma/12/40/10 pc_noma/12/80/20]")
	checkEqual(t, "rate", s.Points[10].Scenario.Rate, 2)
	checkEqual(t, "rule", s.Rule, Rule{
		Confidence: 0.99, Phases: 1e7, Estimator: model.Plain,
		Precision: []Precision{{"power_mw", 0.02, 0, ""}, {"availability_outage", 0.2, 1e-9, ""}},
		Require:   []Requirement{{"packet_loss", 1.1e-5, false, 0, ""}, {"slot_utilization", 0.8, true, 0, ""}, {"mean_delay", 1.1, true, 0, ""}},
	})
	checkEqual(t, "plots", s.Plots, []Plot{{
		Name: "zones", Title: "Rate 2", X: "load", Y: []string{"power_near_mw", "power_far_mw"}, Bars: true, LogX: true, YMin: new(0.0),
	}})
	checkEqual(t, "find", c.Sweeps[1].Find, &Find{Parameter: "load", Largest: true, Low: 2, High: 20, Tolerance: 0.1})
}

func TestDefaults(t *testing.T) {
	checkEqual(t, "campaign", mustLoad(t, `sweep "s" {}`), &Campaign{
		Seed: 1, Variables: map[string]string{},
		Sweeps: []Sweep{{Name: "s", Points: []Point{{parameter.ID(model.Default()), model.Default()}}, Rule: Rule{Confidence: 0.95}}},
	})
	checkEqual(t, "estimator", sweepOf(t, `estimator = "auto"`).Rule.Estimator, "")
	checkEqual(t, "budget", sweepOf(t, `budget { phases = 1e15 }`).Rule.Phases, 1e15)
}

func TestSeedKeepsAll64Bits(t *testing.T) {
	checkEqual(t, "largest", mustLoad(t, "seed = 18446744073709551615\n"+inSweep()).Seed, math.MaxUint64)
	checkEqual(t, "odd", mustLoad(t, "seed = 9007199254740992 + 1\n"+inSweep()).Seed, 1<<53+1)
	c, err := Load("", []byte("seed = 5\n"+inSweep()), Options{Seed: new(uint64(0))})
	if err != nil || c.Seed != 0 {
		t.Errorf("the option does not override the file: %+v, %v", c, err)
	}
}

func TestSpellingsOfOnePoint(t *testing.T) {
	for clean, others := range map[string][]string{
		`scenario { load = 1.6 }`: {
			`scenario { load = 16e-1 }`, `scenario { load = "1.60" }`, `grid { load = 1.6 }`, `zip { load = 1.6 }`,
			`grid { load = [1.6, 16E-1, 0.2 * 8] }`, `scenario { activation = 0.04 }`, `scenario { load = users / 25 }`,
			`grid { load = steps(1, 4, 0.2)[3] }`, "grid { load = steps(1, 4, 0.2) }\nexclude = load != 1.6",
		},
		`scenario { load = 2.8 }`:         {`grid { activation = [0.07] }`}, // 0.07 × 40 is not 2.8 in float64
		`scenario { load = 0 }`:           {`scenario { load = -0.0 }`},
		`scenario { harq = "cc" }`:        {`scenario { harq = "CC" }`, `grid { symbols = [50, 100] }`, `grid { fade_drop = [1e-3, 1e-4] }`},
		`scenario { access = "pc_noma" }`: {`scenario { access = "PC-NOMA" }`, `grid { access = ["pcnoma", " PC NOMA", "PC–NOMA"] }`},
		`scenario { harq = "finite_ir" }`: {
			`scenario { harq = "Finite IR" }`, "grid { harq = [\"cc\", \"Finite-IR\"] }\nexclude = harq == \"CC\"",
			"grid { harq = [\"ir\", \"finite_ir\"] }\nexclude = contains([\"IR\"], harq)",
		},
		"scenario {\nharq = \"finite_ir\"\ntarget_bler = 3e-5\nfade_drop = 3e-6\n}": {"scenario {\nharq = \"finite_ir\"\ntarget_bler = 3e-5\n}"},
		`scenario { target_bler = 1e-3 }`:                                           {`scenario { target_bler = pow(10, -3) }`},
	} {
		want := sweepOf(t, clean).Points
		for _, other := range others {
			checkEqual(t, other, sweepOf(t, other).Points, want)
		}
	}
}

func TestDistancesSetUsersAndPlacement(t *testing.T) {
	describe := func(s model.Scenario) string { return fmt.Sprint(s.Users, s.Distances, s.Placement, s.Load) }
	for line, want := range map[string]string{
		`grid { distances = [[30], [30, 60]] }`: "[1 [30]explicit0.5 2 [30 60]explicit1]",
		`grid { distances = [30, 60] }`:         "[2 [30 60]explicit1]",
		`scenario { distances = 30 }`:           "[1 [30]explicit0.5]",
	} {
		checkEqual(t, line, column(sweepOf(t, line, "scenario { activation = 0.5 }"), describe), want)
	}
}

func TestScenarioFollowsTheAxes(t *testing.T) {
	s := sweepOf(t,
		"scenario {", "load = blocks / 2", "blocks = users / 4", `rate = { oma = 2 }[access]`, "}",
		"grid { users = [0, 8, 10, 40] }",
		"exclude = users == 0 || users % 4 != 0 || activation > 0.5") // the first and third would not be valid
	checkEqual(t, "loads", column(s, loadOf), "[1 5]")
	checkEqual(t, "rate", s.Points[1].Scenario.Rate, 2)
}

func TestLocalsInAnyOrder(t *testing.T) {
	c := mustLoad(t, inSweep("grid { load = local.a }")+"locals { a = [local.b, 2 * local.b] }\nlocals { b = 3 }")
	checkEqual(t, "loads", column(c.Sweeps[0], loadOf), "[3 6]")
}

func TestSweepsShareIdentities(t *testing.T) {
	c := mustLoad(t, "sweep \"a\" {\ngrid { load = [1, 2] }\n}\nsweep \"b\" {\ngrid { load = [2, 3] }\n}")
	checkEqual(t, "shared point", c.Sweeps[0].Points[1], c.Sweeps[1].Points[0])
}
