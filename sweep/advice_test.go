package sweep

import (
	"strings"
	"testing"
)

func TestWhatIsValidButUnlikelyGetsANotice(t *testing.T) {
	for line, want := range map[string]string{
		"grid { symbols = [50, 100] }":                    "no effect",
		"precision { power_dbm = 0.1 }":                   "db",
		"require { mean_delay = 1e-3 }":                   "no point can meet",
		"require { power_mw = 200 }":                      "peak",
		"require { packet_loss = 1e-5 }":                  "by design",
		"plot \"p\" {\nx = \"rate\"\ny = \"power_mw\"\n}": "same at every point",
		"require { drop_rate = 1e-5 }":                    "",
	} {
		if got := strings.Join(mustLoad(t, inSweep(line)).Notices, "\n"); !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%s gives %q", line, got)
		}
	}
}

func TestSlipsGetTheAdviceThatMendsThem(t *testing.T) {
	checkFaults(t, []fault{
		{inSweep(`grid { access = {"oma", "pc_noma"} }`), 2, `["oma", "pc_noma"]`},
		{inBlock("scenario", "max_distance = 0.5km"), 3, "1000 * 0.5"},
		{inBlock("scenario", "load = 6; rate = 2;"), 3, "a line of its own"},
		{inBlock("grid", "load = np.arange(2, 8)"), 3, "write range in place of np.arange"},
		{inSweep("plot \"p\" {\nx = \"load\"\ny = \"rate\"\n}"), 4, "is a parameter"},
		{inBlock("scenario", "distances = [for i in 40 : 50]"), 3, "range("},
		{inBlock("grid", "load = concat([1], range(20, 2, 2))"), 3, "range"},
	})
}
