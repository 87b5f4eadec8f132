// Command bench prints packets a second on one core, for the whole fivenines
// process and for a SciPy script of the same method, measured side by side.
//
// Run it from the root of the checkout: go run ./bench BINARY.
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
)

var (
	seconds = flag.Float64("seconds", 6, "about how long each measurement runs")
	python  = flag.String("python", "/usr/bin/python3", "a Python with SciPy and NetworkX")
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	if flag.NArg() != 1 {
		log.Fatal("usage: bench [flags] BINARY")
	}
	fmt.Printf("%-10s %-8s %5s %14s %14s %10s %8s\n", "harq", "access", "load", "packets/s", "baseline", "ratio", "of cc")
	for _, c := range []struct {
		access model.Access
		load   float64
	}{{model.OMA, 8}, {model.RCNOMA, 8}, {model.PCNOMA, 18}} {
		s := model.Default()
		s.Access, s.Load, s.Rate = c.access, c.load, 2
		if err := compare(flag.Arg(0), s); err != nil {
			log.Fatal(err)
		}
	}
}

// compare prints a row for each HARQ mode. The baseline has only Chase combining.
func compare(binary string, s model.Scenario) error {
	baseline, err := baselineRate(s)
	if err != nil {
		return fmt.Errorf("the baseline needs SciPy and NetworkX (Debian: python3-scipy python3-networkx): %w", err)
	}
	var chase float64
	for _, s.HARQ = range []model.HARQ{model.CC, model.IR, model.FiniteIR} {
		rate, err := processRate(binary, s)
		if err != nil {
			return err
		}
		fmt.Printf("%-10s %-8s %5g %14.0f ", s.HARQ, s.Access, s.Load, rate)
		if s.HARQ == model.CC {
			chase = rate
			fmt.Printf("%14.0f %9.0f×\n", baseline, rate/baseline)
		} else {
			fmt.Printf("%34.2f\n", rate/chase)
		}
	}
	return nil
}

func baselineRate(s model.Scenario) (float64, error) {
	var result struct {
		Rate float64 `json:"packets_per_s"`
	}
	script := filepath.Join("bench", "testdata", "scipy_baseline.py")
	err := runForJSON(&result, *python, script, string(s.Access), fmt.Sprint(s.Rate), fmt.Sprint(s.Load), fmt.Sprint(*seconds))
	return result.Rate, err
}

// processRate times a whole run, from start-up to the report, and counts only
// the measured packets, not those of the warm-ups.
func processRate(binary string, s model.Scenario) (float64, error) {
	dir, err := os.MkdirTemp("", "fivenines-bench")
	if err != nil {
		return 0, err
	}
	defer os.RemoveAll(dir)
	_, measured := s.ReplicationPhases()
	phases := *seconds / shard.ReplicationSeconds(s, shard.Method{Estimator: model.Plain}) * float64(measured)
	file, out := filepath.Join(dir, "bench.hcl"), filepath.Join(dir, "out")
	source := fmt.Sprintf("sweep \"bench\" {\nscenario {\nharq = %q\naccess = %q\nload = %g\nrate = %g\n}\nbudget { phases = %.0f }\n}\n",
		s.HARQ, s.Access, s.Load, s.Rate, phases)
	if err := os.WriteFile(file, []byte(source), 0o600); err != nil {
		return 0, err
	}
	start := time.Now()
	if output, err := onOneCore(binary, "run", file, "--out", out, "--workers", "1").CombinedOutput(); err != nil {
		return 0, fmt.Errorf("%w\n%s", err, output)
	}
	elapsed := time.Since(start)
	var rows []struct{ Packets float64 }
	if err := runForJSON(&rows, binary, "results", out, "--format", "json"); err != nil {
		return 0, err
	}
	return rows[0].Packets / elapsed.Seconds(), nil
}

func runForJSON[T any](result *T, program string, args ...string) error {
	command := onOneCore(program, args...)
	command.Stderr = os.Stderr
	output, err := command.Output()
	if err != nil {
		return err
	}
	return json.Unmarshal(output, result)
}

func onOneCore(program string, args ...string) *exec.Cmd {
	command := exec.Command(program, args...)
	command.Env = append(os.Environ(), "GOMAXPROCS=1", "OPENBLAS_NUM_THREADS=1")
	return command
}
