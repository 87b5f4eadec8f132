package cli

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/fivenines/fivenines/sweeps"
)

func runInit(t *testing.T, args ...string) (status int, output string) {
	t.Helper()
	var out bytes.Buffer
	status = execute(t.Context(), append([]string{"init"}, args...), &out, &out)
	return status, out.String()
}

func TestInitWritesTheNamedSweep(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct{ args, written, embedded string }{
		{"", "sweep.hcl", "starter.hcl"},
		{"capacity", "capacity.hcl", "capacity.hcl"},
		{"Quickstart.hcl", "quickstart.hcl", "quickstart.hcl"},
	} {
		if status, output := runInit(t, strings.Fields(c.args)...); status != 0 || !strings.Contains(output, c.written) {
			t.Fatalf("init %s: status %d, output %q", c.args, status, output)
		}
		got, err := os.ReadFile(c.written)
		if want, _ := sweeps.Files.ReadFile(c.embedded); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s is not %s: %v", c.written, c.embedded, err)
		}
	}
}

func TestInitNeverOverwrites(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("sweep.hcl", []byte("mine"), 0o600); err != nil {
		t.Fatal(err)
	}
	status, output := runInit(t)
	if got, _ := os.ReadFile("sweep.hcl"); status != 2 || string(got) != "mine" || !strings.Contains(output, "already exists") {
		t.Errorf("status %d, file %q, output %q", status, got, output)
	}
}

func TestInitRefusesAnUnknownName(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"capcity", "../capacity", ""} {
		status, output := runInit(t, name)
		if written, _ := os.ReadDir("."); status != 2 || len(written) > 0 || !strings.Contains(output, "capacity, ") {
			t.Errorf("init %q: status %d, wrote %v, output %q", name, status, written, output)
		}
	}
}
