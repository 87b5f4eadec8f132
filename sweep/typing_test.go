package sweep

import (
	"fmt"
	"strings"
	"testing"
)

func TestHabitsFromOtherLanguages(t *testing.T) {
	var faults []fault
	for line, says := range map[string]string{
		`harq = “cc”`:                           `curly quotes are not read as quotes; write "cc"`,
		`harq = [“cc”, “ir”]`:                   `write "cc"`,
		`harq = "cc”`:                           `write "cc"`,
		"harq = \x93cc\x94":                     `write "cc"`,
		`harq = ['cc', ‘ir’]`:                   `straight double quotes; write "cc"`,
		`harq = cc`:                             `write "cc"`,
		`harq = "cc`:                            `no closing "`,
		`harq = {"cc", "ir"}`:                   `write ["cc", "ir"]`,
		`rate = .5`:                             "write 0.5 in place of .5",
		`rate = [.5, .75] # from .5`:            "write 0.5 in place of .5",
		`rate = [1., 2.]`:                       "write 1 in place of 1.",
		`rate = +1`:                             "write 1 in place of +1",
		`rate = 1,5`:                            "write 1.5 in place of 1,5",
		`noise_dbm = -129,1`:                    "write 129.1",
		`load = [0,5, 1, 1,5]`:                  "write 0.5 for one number, or 0, 5 for two",
		`load = [1,5, 2,5]`:                     "decimal comma",
		`load = [0,05]`:                         "decimal comma",
		`load = [0,5,	1,5]`:                     "decimal comma",
		`load = steps(1, 4, 0,2)`:               "not a comma in decimals",
		`target_bler = 10^-5`:                   "write 1e-5 in place of 10^-5",
		`target_bler = 10**(-5)`:                "write 1e-5",
		`target_bler = 2.5 x 10^-5`:             "write 2.5e-5",
		`target_bler = 10⁻⁵`:                    "as 2e-5",
		`users = 2^6`:                           "write pow(2, 6)",
		`users = 1_000`:                         "write 1000",
		`users = 1 000`:                         "write 1000",
		`users = 1,000`:                         "1000",
		`load = 2:2:20`:                         "write steps(2, 20, 2)",
		`load = [0.5:0.5:4]`:                    "write steps(0.5, 4, 0.5)",
		`load = [2:2:10, 15]`:                   "concat(steps(",
		`load = [1:4]`:                          "write steps(1, 4, 1)",
		`load = 8 % 6`:                          "start a comment with #",
		`load = [1, 2] % loads`:                 "start a comment with #",
		`load = [2 * x for x in range(3)]`:      "write [for x in range(3) : 2 * x]",
		`target_bler = 10.^(-5:-3)`:             "logspace(-5, -3, 3)",
		`target_bler = logspace(1e-5, 1e-3, 3)`: "exponents of ten",
		`load = 1:10`:                           "write steps(1, 10, 1)",
		`load = 1..10`:                          "write steps(1, 10, 1)",
		`load = steps(2, 2, 20)`:                "the step comes last",
		`load = steps(1, 2, 20)`:                "the step comes last",
		`load = [2 4 6]`:                        "separated by commas",
		`load = [2; 4; 6]`:                      "separated by commas",
		`load = 2, 4, 6`:                        "put a list in [ ]",
		`load = (2, 4, 6)`:                      "write [2, 4, 6]",
		`load = [2, 4];`:                        "semicolon",
		`load = [2, 4],`:                        "there is a comma after this value",
		`load: [2, 4]`:                          "write load =",
		`load = np.linspace(1, 2, 3)`:           "write linspace",
		`load = arange(1, 5)`:                   `did you mean "range"?`,
		`load = 2 * [1, 2]`:                     "[for x in list",
		`load = [steps(1, 3), 8]`:               "concat",
		`load = Inf`:                            "finite",
		`% the load`:                            "a comment starts with #",
		`load = 2 % in packets a phase`:         "a comment starts with #",
		`activation = 20%`:                      "no percent sign",
		`noise_dbm = -129.1 dBm`:                "without its unit",
		`N = 40`:                                `did you mean "users"?`,
		`W = 10`:                                `did you mean "blocks"?`,
		`bN = 8`:                                `did you mean "load"?`,
		`α = 2`:                                 `did you mean "pathloss_exponent"?`,
		`Rate = 2`:                              `did you mean "rate"?`,
		`target-bler = 0.1`:                     `did you mean "target_bler"?`,
		`load = [2, 4]'`:                        "no transpose",
		"load = [2, ...\n4]":                    "continuation",
		"for load in range(4):":                 "no loops",
		`load == 4`:                             "write load =",
		`load 4`:                                "write load = 4",
		`load [2, 4]`:                           "write load = [2, 4]",
		`load = local.loads(1)`:                 "local.loads[0]",
		`distances = 50 * ones(1, 40)`:          "[for i in range(40) : 50]",
		"%{\nsome words\n%}":                    "/* and */",
		"for load = 1:4\nend":                   "no loops",
		`target bler = 0.1`:                     "write target_bler",
	} {
		faults = append(faults, fault{inBlock("grid", line), 3, says})
	}
	checkFaults(t, append(faults, []fault{
		{inSweep("scenario { rate = 1,5 }"), 2, "write 1.5"},
		{inSweep(`scenario { rate = 1, load = 2 }`), 2, "a line of its own"},
		{inSweep("budget { phases = 1,000,000 }"), 2, "write 1000000"},
		{inSweep(`exclude = load > 9 and rate > 1`), 2, "write &&"},
		{inSweep(`exclude = access ~= "oma"`), 2, "write !="},
		{inSweep(`exclude = access = "rc_noma"`), 2, "two equals signs"},
		{inSweep(`exclude = bN > 10`), 2, `did you mean "load"?`},
		{inSweep(`exclude = 2 < load < 10`), 2, "&&"},
		{inSweep(`exclude = False`), 2, "written false"},
		{inSweep(`scenario { load = users-1 }`), 2, "users - 1"},
		{inSweep(`grid = { load = [1] }`), 2, "without the equals sign"},
		{inSweep("grid", "{", "}"), 2, "move it up"},
		{inSweep("grid {", "load = 2", "end"), 4, "write } in place of end"},
		{"clear all; close all;\n" + inSweep(), 1, "not a program"},
		{"variable \"r\" = 2\n" + inSweep("grid { rate = var.r }"), 1, `write variable "r" { default = 2 }`},
		{"loads = [1, 2]\n" + inSweep(), 1, "locals { loads ="},
		{inSweep("budget = 1e6"), 2, "budget { phases = 1e6 }"},
		{inSweep("require { reliability = 0.99999 }"), 2, "one minus"},
		{inSweep("require { packet_loss = 0.99999 }"), 2, "write 1e-05"},
		{`sweep "\epsilon" {}`, 1, "TeX is not read"},
		{`sweep "delay \tau" {}`, 1, "TeX is not read"},
		{"```hcl\n" + inSweep(), 1, "Markdown fence"},
		{inSweep("\x1b[32m# green\x1b[0m"), 2, "colour code"},
		{inSweep(`exclude = access in ["rc_noma"]`), 2, `write contains(["rc_noma"], access)`},
		{inSweep(`exclude = not (load > 2)`), 2, "write !("},
		{inSweep("budget { phases = 10M }"), 2, "as 1e7"},
		{inBlock("grid", "load = [", "1 2", "]"), 4, "comma"},
		{inSweep("}"), 3, "closes no block"},
		{inBlock("grid", "load = [1", "2]"), 4, "expected a comma"},
		{"sweep “s” {\n}", 1, "curly quotes"},
		{"sweep \"s\" {\ngrid {\n}", 1, "never closed"},
		{"{\\rtf1\\ansi seed = 1}", 0, "plain text"},
	}...))
}

func TestLookalikesOfSlipsAreRead(t *testing.T) {
	for list, want := range map[string]string{
		"[1,5]": "[1 5]", "[1,2,3, 4]": "[1 2 3 4]", "[0.5,1, 2]": "[0.5 1 2]", "[1e-1,1, 2]": "[0.1 1 2]",
		"steps(2,6, 2)": "[2 4 6]", "[\n1,\n2,\n]": "[1 2]", "[1,2,\n3,4]": "[1 2 3 4]", "[ 1,2 ]": "[1 2]", "(8 % 6)": "[2]",
	} {
		checkEqual(t, list, column(mustLoad(t, inBlock("grid", "load = "+list)).Sweeps[0], loadOf), want)
	}
}

func TestWhatLooksLikeASlipCanBeSaidOutright(t *testing.T) {
	checkEqual(t, "limit", fmt.Sprint(sweepOf(t, "require { packet_loss = { at_most = 0.95 } }").Rule.Require[0].Limit), "0.95")
	checkEqual(t, "name", mustLoad(t, `sweep "\\tau" {}`).Sweeps[0].Name, `\tau`)
}

func TestProblemsAfterASlipOfLayoutAreFound(t *testing.T) {
	got := refusals(t, "sweep \"s\"\n{\ngrid # axes\n{\nlaod = 2\nend\n}")
	if len(got) != 4 || !strings.Contains(got[2], `did you mean "load"?`) {
		t.Errorf("want two braces, a name and an end; got:\n%s", strings.Join(got, "\n"))
	}
}

func TestAllProblemsAtOnceInFileOrder(t *testing.T) {
	got := refusals(t, `seed = 1.5
sweep "s" {
  precision { powr_mw = 0.1 }
  scenario {
    blocks = 0
    rate = .5
    harq = “cc”
    target_bler = 1 +* 2
    noise_dbm = -100
    noise_dbm = -90
  }
  grid {
    access = ["oma", "noma"]
    load = 10:10:50
    symbols = 1/0
  }
}
confidence = 95`)
	var lines []string
	for _, message := range got {
		line, _, _ := strings.Cut(message, ":")
		lines = append(lines, line)
	}
	checkEqual(t, strings.Join(got, "\n"), strings.Join(lines, " "), "1 3 5 6 7 8 10 13 14 14 15 18")
}

func TestMessagesAreSafeOnATerminal(t *testing.T) {
	for _, source := range []string{
		inBlock("grid", "harq = \"\x1b[2J\u202e\""),
		inBlock("grid", "\x1b]0;title\a = 1"),
		inBlock("grid", `harq = "\u001b[2J"`),
		"{\"\\u001b[2J\": 1}",
	} {
		_, err := Load("\x1b[1m.hcl", []byte(source), Options{})
		if err == nil || strings.ContainsAny(err.Error(), "\x1b\a\u202e") {
			t.Errorf("%q gives %q", source, err)
		}
	}
}
