package sweep

import (
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/fivenines/fivenines/model"
)

func withCode(lines ...string) string {
	return "code \"c\" {\n" + strings.Join(lines, "\n") + "\n}\n" + inSweep(`scenario { code = "c" }`)
}

func TestACodeIsKnownByItsNumbers(t *testing.T) {
	point := func(source string) Point { return mustLoad(t, source).Sweeps[0].Points[0] }
	want := point(withCode("snr_db = [0, 1, 2]", "bler = [0.5, 0.1, 1e-3]"))
	for _, same := range []string{
		strings.ReplaceAll(withCode("snr_db = [0, 1, 2]", "bler = [0.5, 0.1, 1e-3]"), `"c"`, `"other"`),
		withCode("snr_db = [2, 0, 3, 1]", "bler = [1e-3, 0.5, 0, 0.1]"),
	} {
		checkEqual(t, same, point(same).ID, want.ID)
	}
	if point(withCode("snr_db = [0, 1, 2]", "bler = [0.5, 0.1, 2e-3]")).ID == want.ID {
		t.Error("two curves share an identity")
	}
	raised := mustLoad(t, withCode("snr_db = [0, 1, 2, 3]", "bler = [0.5, 0.01, 0.02, 1e-3]"))
	checkEqual(t, "rows", raised.Sweeps[0].Points[0].Scenario.Code.BLER, []float64{0.5, 0.02, 0.02, 1e-3})
	if len(raised.Notices) != 1 || !strings.Contains(raised.Notices[0], "is raised") {
		t.Errorf("notices: %q", raised.Notices)
	}
}

func TestColumnsComeFromTablesAsTheyWereSaved(t *testing.T) {
	folder := fstest.MapFS{
		"plain.csv":     {Data: []byte("user,db\n1,70.5\n2,81\n")},
		"sub/excel.csv": {Data: []byte("\xef\xbb\xbfsep=;\r\nUser;dB\r\n1;70,5\r\n2;81\r\n\r\n")},
		"pandas.tsv":    {Data: []byte("\tdb\n0\t70.5\n1\t81.0\n")},
		"words.csv":     {Data: []byte("db\n70\nfar\n")},
	}
	load := func(file, name string) (*Campaign, error) {
		return Load("test.hcl", []byte(inSweep(`scenario {`, `pathlosses_db = column("`+file+`", "`+name+`")`, "load = 1", "}")), Options{Folder: folder})
	}
	for _, file := range []string{"plain.csv", "sub/excel.csv", "pandas.tsv"} {
		c, err := load(file, "db")
		if err != nil {
			t.Fatal(err)
		}
		if s := c.Sweeps[0].Points[0].Scenario; s.Users != 2 || !slices.Equal(s.PathlossesDB, []float64{70.5, 81}) || c.Tables[file] == nil {
			t.Errorf("%s gives %d users at %v", file, s.Users, s.PathlossesDB)
		}
	}
	for call, says := range map[[2]string]string{
		{"absent.csv", "db"}: "there is no", {"../plain.csv", "db"}: "in or under", {"plain.csv", "loss"}: "db", {"words.csv", "db"}: "far",
	} {
		if _, err := load(call[0], call[1]); err == nil || !strings.Contains(err.Error(), "test.hcl:3") || !strings.Contains(err.Error(), says) {
			t.Errorf("%q: %v", call, err)
		}
	}
}

func TestAClassTakesWhatItLeavesOutFromThePoint(t *testing.T) {
	s := sweepOf(t, "grid { load = [2, 4] }", "scenario { rate = 0.5 }",
		"class \"control\" {\nusers = 20\nload = 1\nrequire { packet_loss = 1e-4 }\n}", `class "video" { rate = 4 * rate }`)
	classes := s.Points[1].Scenario.Classes
	if control, video := classes[0], classes[1]; control.Users != 20 || control.Load != 1 || control.Rate != 0.5 || video.Users != 40 || video.Load != 4 || video.Rate != 2 {
		t.Errorf("%+v", classes)
	}
	checkEqual(t, "rule", s.Rule.Require, []Requirement{{Metric: "packet_loss", Limit: 1e-4, Class: "control"}})
}

func TestASettingKeepsANameThatBecameAParameter(t *testing.T) {
	const policy = "policy \"p\" {\nsettings { NAME = 3 }\npower_dbm = -80 + NAME\n}\n"
	source := policy + inSweep(`scenario { policy = "p" }`, "grid { NAME = [1, 2] }")
	want := mustLoad(t, strings.ReplaceAll(source, "NAME", "boost")).Sweeps[0].Points[1]
	for _, name := range []string{
		"code", "survival_packets", "time_correlation", "rician_k_db", "repetitions", "feedback_delay", "received_snr_db", "pathlosses_db",
		"class", "last_gain", "losses_in_row", "column", "jakes", "service_failure_rate",
	} {
		got := mustLoad(t, strings.ReplaceAll(source, "NAME", name)).Sweeps[0].Points[1]
		if got.ID != want.ID || got.Scenario.Policy.Settings[0] != (model.Setting{Name: name, Value: 2}) {
			t.Errorf("%s gives %+v", name, got.Scenario)
		}
	}
}

func TestFaultyRadios(t *testing.T) {
	const grantFree = `scenario { access = "grant_free" }`
	policy := func(formula string) string {
		return "policy \"p\" { " + formula + " }\n" + inSweep(grantFree, `scenario { policy = "p" }`)
	}
	checkFaults(t, []fault{
		{inBlock("scenario", "time_correlation = 1.1"), 3, "from 0 to 1"},
		{inBlock("scenario", "rician_k_db = 40"), 3, "from -20 to 30"},
		{inBlock("scenario", "survival_packets = 6"), 3, "from 0 to 5"},
		{inBlock("scenario", `code = "absent"`), 3, "absent"},
		{inBlock("scenario", "time_correlation = jakes(-3, 4, 1)"), 3, "give a speed"},
		{inSweep(`measure = ["years_between_failures"]`), 1, "phase_ms"},
		{withCode("snr_db = [0, 1]", "bler = [50, 5]"), 3, "write 5% as 0.05"},
		{withCode("snr_db = [0, 1]", "bler = [0.5]"), 1, "a bler for each snr_db"},
		{withCode("snr_db = [0, 1]", "bler = [0.01, 0.5]"), 1, "swapped"},
		{withCode("snr_db = [0, 1]", "bler = [0.5, 0.01]", "symbols = 100"), 1, "not both"},
		{withCode("symbols = 100", "floor = 1e-3"), 6, "Raise target_bler"},
		{"code \"c\" { symbols = 100 }\n" + inBlock("scenario", `code = "c"`, `harq = "finite_ir"`), 4, `harq = "finite_ir"`},
		{inSweep(grantFree, "scenario { grant_loss = 0.1 }"), 3, `grant_loss cannot be combined with access = "grant_free"`},
		{inSweep(grantFree, "scenario { target_bler = 1e-7 }"), 3, `target_bler cannot be combined with access = "grant_free"`},
		{inSweep(grantFree, `class "c" { target_bler = 1e-7 }`), 3, `in class "c", target_bler cannot be combined with access = "grant_free"`},
		{inSweep(grantFree, `scenario { harq = "finite_ir" }`), 3, `cannot be combined with access = "grant_free"`},
		{inSweep(grantFree, "scenario { repetitions = 9 }"), 3, "from 1 to 8"},
		{policy("target = 0.1"), 4, `target, which cannot be combined with access = "grant_free"`},
		{policy("power_dbm = -80 - queued"), 4, `queued, which a device cannot know with access = "grant_free"`},
		{inSweep(`class "a" { repetitions = 2 }`), 2, `its point has access = "oma"`},
		{inSweep(`class "all" {}`), 2, "another name"},
		{inBlock("scenario", "time_correlation = jakes(500, 4, 1/3)"), 3, "max(0, jakes"},
		{inBlock("optimize", `minimize = "power_mw"`, "over = {", "load = [1, 2]", "blcks = [2, 4]", "}"), 6, "blcks"},
		{"policy \"p\" {\nsettings { repetitions = 1 }\npriority = repetitions * round\n}\n" +
			inSweep(grantFree, "optimize {", `minimize = "power_mw"`, "over = { repetitions = [1, 3] }", "}"), 9, "_repetitions"},
		{inSweep(`class "a" { blocks = 2 }`), 2, "blocks"},
		{inSweep(`class "a" { users = 4 }`, `class "b" {}`), 2, `class "a"`},
		{inSweep(`scenario { harq = "ir" }`, `class "a" { retransmissions = 5 }`, `class "b" {}`), 3, `class "a"`},
		{"policy \"p\" { priority = distance }\n" + inBlock("scenario", `policy = "p"`, "load = 1", "pathlosses_db = [70, 80]"), 4, "use pathloss_db"},
	})
}

func TestOptimize(t *testing.T) {
	s := sweepOf(t, "optimize {", `minimize = "power_mw"`, "over = { target_bler = [1e-7, 1e-3], blocks = [2, 20] }", "}")
	checkEqual(t, "ranges", s.Optimize.Over, []Range{
		{Parameter: "blocks", Low: 2, High: 20, Integer: true}, {Parameter: "target_bler", Low: 1e-7, High: 1e-3, Log: true},
	})
	got, err := s.Candidate(s.Points[0], []float64{7, 1e-4})
	if want := sweepOf(t, "scenario { target_bler = 1e-4 }", "scenario { blocks = 7 }").Points[0]; err != nil || got.ID != want.ID {
		t.Errorf("a candidate is no ordinary point: %+v, %v", got, err)
	}
	file := func(objective, over string, more ...string) string {
		return inSweep(append([]string{"optimize {", objective, "over = " + over, "}"}, more...)...)
	}
	const power = `minimize = "power_mw"`
	checkFaults(t, []fault{
		{file(power, "{ load = [4, 4] }"), 4, "load"},
		{file(power, "{ load = [8, 2] }"), 4, "load"},
		{file(power, "{ laod = [2, 8] }"), 4, `did you mean "load"`},
		{file(power, "{ load = [2, 8] }", "grid { load = [2, 3] }"), 4, "line 6 sets load"},
		{file(`minimize = "powr_mw"`, "{ load = [2, 8] }"), 3, `did you mean "power_mw"`},
		{file(`maximize = "blocks"`, "{ load = [2, 8] }"), 3, "only if it is in over"},
		{file(`minimize = "video.packet_loss"`, "{ load = [2, 8] }"), 3, `no class "video"`},
		{file(`minimize = ["power_mw", "mean_delay", "drop_rate"]`, "{ load = [2, 8] }"), 2, "one objective, or two"},
	})
}

func TestATargetMayStandBesideGrantFreeAccessWhereSomethingUsesIt(t *testing.T) {
	for _, use := range []string{`grid { access = ["oma", "grant_free"] }`, "scenario {\naccess = \"grant_free\"\nreceived_snr_db = -5 * log10(target_bler)\n}"} {
		if s := mustLoad(t, inSweep("scenario { target_bler = 1e-4 }", use)).Sweeps[0]; s.Points[len(s.Points)-1].Scenario.Access != model.GrantFree {
			t.Errorf("%s gave %+v", use, s.Points)
		}
	}
}
