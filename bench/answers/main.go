// Command answers prints the CPU time to reach a stated precision, for this checkout
// and for the latest release, which it builds from history. The two take turns.
//
// Run it from the root of the checkout: go run ./bench/answers BINARY [PATTERN].
package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

const release = "c25871c"

type work struct{ name, source string }

func oneSweep(lines ...string) string { return "sweep \"s\" {\n" + strings.Join(lines, "\n") + "\n}\n" }

var works = []work{
	{"power to 2%", oneSweep("scenario { rate = 2 }", "zip {", `harq = ["cc", "ir", "cc", "ir"]`,
		`access = ["pc_noma", "rc_noma", "rc_noma", "pc_noma"]`, "load = [13, 14, 15, 18]", "}", "precision { power_mw = 0.02 }")},
	{"outage to 10%", oneSweep("zip {", `harq = ["cc", "cc", "ir", "finite_ir"]`,
		`access = ["pc_noma", "rc_noma", "pc_noma", "pc_noma"]`, "load = [16, 17, 18, 17]", "}", "precision { availability_outage = 0.1 }")},
	{"plain cc oma", oneSweep("scenario { rate = 2 }", "budget { phases = 2e7 }")},
	{"plain finite_ir oma", oneSweep("scenario {", "rate = 2", `harq = "finite_ir"`, "}", "budget { phases = 5e6 }")},
	{"plain ir oma", oneSweep("scenario {", "rate = 2", `harq = "ir"`, "}", "budget { phases = 2e7 }")},
	{"plain cc pc_noma", oneSweep("scenario {", "rate = 2", `access = "pc_noma"`, "load = 18", "}", "budget { phases = 4e5 }")},
	{name: "capacity.hcl"}, // as released
	{name: "paper.hcl"},
}

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 {
		log.Fatal("usage: answers BINARY [PATTERN]")
	}
	if err := compare(os.Args[1], strings.Join(os.Args[2:], "")); err != nil {
		log.Fatal(err)
	}
}

func compare(binary, pattern string) error {
	chosen, err := regexp.Compile(pattern)
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "fivenines-answers")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	build := exec.Command("sh", "-c", `git archive "$1" | tar -x -C "$2" && cd "$2" && go build -o released ./cmd/fivenines`, "sh", release, dir)
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building the release: %w\n%s", err, output)
	}
	fmt.Printf("%-22s %10s %6s %10s %6s %7s\n", "CPU seconds", "release", "short", "now", "short", "ratio")
	for i, w := range works {
		if !chosen.MatchString(w.name) {
			continue
		}
		file := filepath.Join(dir, "sweeps", w.name)
		if w.source != "" {
			if err := os.WriteFile(file, []byte(w.source), 0o600); err != nil {
				return err
			}
		}
		var seconds [2]float64
		var short [2]int
		for side, program := range []string{filepath.Join(dir, "released"), binary} {
			if seconds[side], short[side], err = measure(program, file, filepath.Join(dir, fmt.Sprint("out", i, side))); err != nil {
				return err
			}
		}
		fmt.Printf("%-22s %10.1f %6d %10.1f %6d %7.2f\n", w.name, seconds[0], short[0], seconds[1], short[1], seconds[0]/seconds[1])
	}
	return nil
}

// measure returns a whole run's CPU time, and how many points it left short of their precision.
func measure(program, file, out string) (seconds float64, short int, err error) {
	run := exec.Command(program, "run", file, "--out", out)
	output, err := run.CombinedOutput()
	if err != nil {
		return 0, 0, fmt.Errorf("%w\n%s", err, output)
	}
	short = len(regexp.MustCompile(`(?m) budget$`).FindAll(output, -1))
	return (run.ProcessState.UserTime() + run.ProcessState.SystemTime()).Seconds(), short, nil
}
