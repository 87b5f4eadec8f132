package sweep

import (
	"strings"
	"testing"
)

func TestVariablesReloadToTheSameCampaign(t *testing.T) {
	for _, c := range []struct{ fallback, given, want string }{
		{"2", "", "2"},
		{"2", "1e-5", "1e-05"},
		{"2", " 1/3", "1/3"},
		{"2", "-129.1", "-129.1"},
		{"2", "18446744073709551615", "18446744073709551615"},
		{"2", "[1, 2]", "[1, 2]"},
		{"2", "steps(1, 2, 0.5)", "[1, 1.5, 2]"},
		{`"cc"`, "Finite IR", "Finite IR"},
		{`"cc"`, `"ir"`, "ir"},
		{`"cc"`, "12", "12"},
		{`"cc"`, "[cc,ir]", `["cc", "ir"]`},
		{`"[a] $${b}"`, "", `"[a] $\U0000007bb}"`},
		{`""`, "", ""},
		{"true", "false", "false"},
		{"[2, 4]", "", "[2, 4]"},
		{"[2, 4]", "8", "[8]"},
		{"[2, 4]", "1,2,3", "[1, 2, 3]"},
		{"[2, 4]", "steps(1, 3)", "[1, 2, 3]"},
		{`["oma"]`, "oma,pc-noma", `["oma", "pc-noma"]`},
		{"[[1, 2], [3]]", "", "[[1, 2], [3]]"},
		{"linspace(0, 1, 4)", "", "[0, 1/3, 2/3, 1]"},
		{"{ a = 1, b = [true] }", "", `{"a" = 1, "b" = [true]}`},
		{"", "2.5", "2.5"},
		{"", "rc_noma", "rc_noma"},
		{"", `"2"`, `"2"`},
	} {
		source := "variable \"v\" { default = " + c.fallback + " }\n" + inSweep()
		if c.fallback == "" {
			source = "variable \"v\" {}\n" + inSweep()
		}
		var given []string
		if c.given != "" {
			given = []string{"v=" + c.given}
		}
		first := mustLoad(t, source, given...)
		checkEqual(t, c.fallback+" given "+c.given, first.Variables["v"], c.want)
		checkEqual(t, "reloaded", mustLoad(t, source, "v="+first.Variables["v"]), first)
	}
}

func TestVariablesReachThePoints(t *testing.T) {
	source := "variable \"loads\" { default = [1] }\nvariable \"double\" { default = false }\n" +
		inSweep("grid { load = [for x in var.loads : var.double ? 2 * x : x] }")
	checkEqual(t, "loads", column(mustLoad(t, source, "loads=2,3", "double=true").Sweeps[0], loadOf), "[4 6]")
}

func TestFaultyVariables(t *testing.T) {
	source := "variable \"rate\" { default = 1 }\nvariable \"on\" { default = true }\n" + inSweep("scenario { rate = var.rate }")
	for given, want := range map[string]string{
		"rat=2":         `--var rat: the file has no such variable; did you mean "rate"?`,
		"rate=fast":     `1: --var rate=fast: expected a number`,
		"rate=1,5":      `1: --var rate=1,5: decimals take a point, not a comma; write 1.5`,
		"rate=.5":       "write 0.5",
		"rate=1:4":      "write steps(1, 4, 1)",
		"rate=1/0":      "1: --var rate=1/0: division by zero",
		"rate=":         "1: --var rate=: expected a value",
		"rate=var.on":   "cannot use variables",
		"rate=9":        "4: rate must be from 0.01 to 8",
		"on=yes":        "2: --var on=yes: expected true or false",
		"rate=\x1b[31m": `\x1b[31m`,
	} {
		if got := refusals(t, source, given); len(got) != 1 || !strings.Contains(got[0], want) {
			t.Errorf("--var %s: got %q, want %q", given, got, want)
		}
	}
	checkFaults(t, []fault{
		{"variable \"r\" {}\n" + inSweep("scenario { rate = var.r }"), 1, "--var r=VALUE"},
		{"variable \"r\" { dflault = 1 }\n" + inSweep(), 1, `did you mean "default"?`},
		{"variable \"r\" { default = local.a }\n" + inSweep(), 1, "cannot use variables or locals"},
		{"variable \"a b\" { default = 1 }\n" + inSweep(), 1, "letters, digits and underscores"},
		{"variable \"r\" { default = 1 }\nvariable \"r\" { default = 2 }\n" + inSweep(), 2, "already a variable"},
		{"variable \"r\" { default = 1 }\n" + inSweep("scenario { rate = r }"), 3, "write var.r"},
		{"variable \"rate\" { default = 1 }\n" + inSweep("scenario { rate = rate }"), 3, "write var.rate"},
	})
}
