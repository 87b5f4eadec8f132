package acceptance

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestWithoutFileLocksASecondCoordinatorIsStillKeptOut(t *testing.T) {
	t.Parallel()
	strace := need(t, "strace", "strace")
	lockless := program{words: []string{strace, "-f", "--seccomp-bpf", "-o", os.DevNull, "-e", "trace=flock", "-e", "inject=flock:error=ENOSYS", fivenines(t).words[0]}}
	dir := t.TempDir()
	// The first waits for workers, for longer than the second takes to be refused.
	first := lockless.background(t, dir, "run", "--load", "2", "--listen", "127.0.0.1:0", "--workers", "0", "--max-time", "20s")
	first("no usable workers")
	if _, err := lockless.try(dir, "run", "--load", "2", "--retransmissions", "0"); err == nil || !strings.Contains(err.Error(), "in use by another") {
		t.Errorf("the second run: %v", err)
	}
	first("Results and report")
	lockless.run(t, dir, "run", "--load", "2", "--retransmissions", "0")
}

func TestAProgramOutsideTheModuleBringsItsOwnPolicy(t *testing.T) {
	t.Parallel()
	dir, example := t.TempDir(), filepath.Join(checkout, "examples", "strongest")
	goMod := strings.Replace(string(read(t, checkout, "go.mod")), "module "+module, "module example.org/mine", 1) +
		"require " + module + " v0.0.0\nreplace " + module + " => " + checkout + "\n"
	for name, data := range map[string][]byte{
		"go.mod": []byte(goMod), "go.sum": read(t, checkout, "go.sum"), "main.go": read(t, example, "main.go"), "sweep.hcl": read(t, example, "sweep.hcl"),
	} {
		check(t, os.WriteFile(filepath.Join(dir, name), data, 0o666))
	}
	tool("go").run(t, dir, "build", "-o", "mine")
	mine, url := tool(filepath.Join(dir, "mine")), startBroker(t)
	stock := fivenines(t).background(t, dir, "worker", "--nats", url)
	coordinator := mine.background(t, dir, "run", "--nats", url)
	stock("version 1 of the policy")
	coordinator("some shards wait for a program with version 1")
	mine.background(t, dir, "worker", "--nats", url)
	coordinator("Results and report")
	if csv := fivenines(t).run(t, dir, "results", "results/sweep", "--format", "csv"); !strings.Contains(csv, ",strongest,9") {
		t.Errorf("the stock binary reads:\n%.1000s", csv)
	}
}
