package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// outputOf runs a command that must end with the given status, and returns
// its standard output and error.
func outputOf(t *testing.T, status int, args ...string) (string, string) {
	t.Helper()
	var stdout, stderr strings.Builder
	if got := execute(t.Context(), args, &stdout, &stderr); got != status {
		t.Fatalf("%q: exit %d, want %d\n%s", args, got, status, &stderr)
	}
	return stdout.String(), stderr.String()
}

func TestPolicyShowsThePapersTargetsAndDrawsTheFinitePlan(t *testing.T) {
	dir := t.TempDir()
	stdout, _ := outputOf(t, 0, "policy", "--out", dir)
	for _, want := range []string{
		`cc +any +2 +1e-5 +0\.189 +0\.0374\d* +0\.0014`, `ir +0\.5 +2 +1e-5 +0\.20`, `ir +2\.5 +2 +1e-5 +0\.26`,
		`L = 0 +L = 1 +L = 2`, `\n0\.001 +\d+ +1e-5 +0 +1 +0 +1\n`,
	} {
		if !regexp.MustCompile(want).MatchString(stdout) {
			t.Errorf("nothing matches %s in\n%s", want, stdout)
		}
	}
	if files, _ := filepath.Glob(filepath.Join(dir, "policy-*")); len(files) != 8 {
		t.Errorf("figures: %v", files)
	}
}

func TestPolicyGivesTheSameForFlagsAndASweepFile(t *testing.T) {
	file := filepath.Join(t.TempDir(), "s.hcl")
	const source = `
variable "e" { default = 1e-5 }
sweep "s" {
  scenario { target_bler = var.e }
  grid {
    retransmissions = [1, 7]
    load            = [2, 4]
  }
}`
	if err := os.WriteFile(file, []byte(source), 0o666); err != nil {
		t.Fatal(err)
	}
	fromFile, _ := outputOf(t, 0, "policy", file, "--var", "e=1e-7")
	fromFlags, _ := outputOf(t, 0, "policy", "--harq", "CC", "--retransmissions", "1,7", "--target-bler", "1e-7")
	if fromFile != fromFlags || strings.Count(fromFile, "1e-7") != 2 {
		t.Errorf("from the file:\n%s\nfrom flags:\n%s", fromFile, fromFlags)
	}
}

func TestPolicyShowsEachClassAndLeavesOutGrantFreePoints(t *testing.T) {
	file := filepath.Join(t.TempDir(), "s.hcl")
	const source = `
sweep "s" {
  grid { access = ["oma", "grant_free"] }
  class "control" { retransmissions = 1 }
  class "video" { retransmissions = 3 }
}`
	if err := os.WriteFile(file, []byte(source), 0o666); err != nil {
		t.Fatal(err)
	}
	fromFile, _ := outputOf(t, 0, "policy", file)
	if fromFlags, _ := outputOf(t, 0, "policy", "--harq", "cc", "--retransmissions", "1,3"); fromFile != fromFlags {
		t.Errorf("from the file:\n%s\nfrom flags:\n%s", fromFile, fromFlags)
	}
}

func TestPolicyRefusesBadScenarios(t *testing.T) {
	for args, want := range map[string]string{
		"--rate 0": "rate must be", "--rate fast": "not a number", "--retransmissions 1.5": "whole number",
		"--harq arq": "harq must be", "--harq cc --out x": "nothing to draw", "s.hcl --rate 1": "not both",
	} {
		if _, stderr := outputOf(t, 2, append([]string{"policy"}, strings.Fields(args)...)...); !strings.Contains(stderr, want) {
			t.Errorf("%s: %s", args, stderr)
		}
	}
}
