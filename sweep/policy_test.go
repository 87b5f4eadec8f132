package sweep

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/fivenines/fivenines/model"
)

// withPolicy makes a file whose policy's lines start at line 2.
func withPolicy(lines string, sweepLines ...string) string {
	return "policy \"p\" {\n" + lines + "\n}\n" + inSweep(append(sweepLines, `grid { policy = ["paper", "p"] }`)...)
}

func TestAPolicysIdentityFollowsWhatItComputes(t *testing.T) {
	id := func(source string) string { return mustLoad(t, source).Sweeps[0].Points[1].ID }
	want := id(withPolicy("power_dbm = -110 + 3 * attempts"))
	for source, same := range map[string]bool{
		withPolicy("power_dbm=(-110)+3.0*attempts # louder"):                                  true,
		withPolicy("settings { p0 = -110 }\npower_dbm = p0 + (1 + 2) * attempts"):             true,
		strings.ReplaceAll(withPolicy("power_dbm = -110 + 3 * attempts"), `"p"`, `"renamed"`): true,
		withPolicy("power_dbm = -110 + 3 * round"):                                            false,
		withPolicy("power_dbm = -110 + 3 * attempts\npriority = round"):                       false,
	} {
		if (id(source) == want) != same {
			t.Errorf("%s\nsame identity: %v", source, !same)
		}
	}
}

func TestASettingIsAParameterWhereItsPolicyIsInUse(t *testing.T) {
	const ladder = "settings { early = 0.1 }\ntarget = rounds_left == 0 ? error_budget : early"
	s := mustLoad(t, withPolicy(ladder, "grid { early = [0.1, 0.2] }", "plot \"e\" {\nx = \"early\"\ny = \"power_dbm\"\n}")).Sweeps[0]
	if got := column(s, func(s model.Scenario) []model.Setting { return s.Policy.Settings }); got != "[[] [{early 0.1}] [{early 0.2}]]" {
		t.Errorf("the settings are %s", got)
	}
	search := mustLoad(t, "policy \"p\" {\n"+ladder+"\n}\n"+inSweep(`scenario { policy = "p" }`, "require { drop_rate = 1e-3 }",
		"find {\nlargest = \"early\"\nbetween = [0.01, 0.5]\n}")).Sweeps[0]
	if probe, err := search.Probe(search.Points[0], 0.2); err != nil || probe.ID != s.Points[2].ID {
		t.Errorf("the probe is %+v (%v)", probe, err)
	}
}

func TestAPolicysMistakesGetTheirLineAndAMend(t *testing.T) {
	checkFaults(t, []fault{
		{withPolicy("priority = rond"), 2, `did you mean "round"`},
		{withPolicy("send = gain > 0.1"), 2, "finite_ir"},
		{withPolicy("target = 0.1\npower_dbm = -90"), 3, "remove one"},
		{withPolicy("settings { load = 3 }"), 2, "my_load"},
		{withPolicy("pair_cost = distance"), 2, "a.distance"},
		{withPolicy("priority = a.round"), 2, "only in pair_cost"},
		{withPolicy("target = -90"), 2, "power_dbm"},
		{withPolicy("priority = length([round])"), 2, "depends on the packet"},
	})
}

func TestCompareFindsEachPointsBaseline(t *testing.T) {
	s := sweepOf(t, "grid {\naccess = [\"oma\", \"pc_noma\"]\nsic_residual = [0, 0.1]\nload = [2, 4]\n}",
		"compare {\nagainst = { access = \"OMA\" }\nprecision = { power_dbm = { db = 0.1 } }\n}")
	if c := s.Compare; !slices.Equal(c.Baselines, []int{-1, -1, 0, 1, 0, 1}) || math.Abs(c.Precision[0].Relative-0.023) > 5e-4 {
		t.Errorf("%+v", c)
	}
	checkFaults(t, []fault{
		{inSweep("grid { load = [2, 4] }", `compare { against = { access = "oma" } }`), 3, "no two points"},
		{inSweep("compare { against = { acces = 1 } }"), 2, `"access"`},
	})
}

func TestOptionalMetricsAreMeasuredWhereTheyAreNamed(t *testing.T) {
	s := sweepOf(t, `measure = ["delay_tail"]`, "precision { packet_loss_far = 0.1 }", "plot \"p\" {\ny = \"power_tail\"\n}")
	if want := []string{"delay_tail", "packet_loss_far", "power_tail"}; !slices.Equal(s.Rule.Measure, want) {
		t.Errorf("got %v", s.Rule.Measure)
	}
	checkFaults(t, []fault{
		{inSweep(`measure = ["per_user"]`), 1, "layout = 1"},
		{inSweep(`measure = ["users_satisfied"]`, "scenario { layout = 1 }"), 1, "user_loss_limit"},
	})
}
