//go:build unix

package chaos

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
)

const optimisation = `
policy "steps" {
  settings {
    first_db = 10
    boost_db = 0
  }
  priority  = round
  power_dbm = noise_dbm + pathloss_db + first_db + boost_db * attempts
}
sweep "s" {
  scenario {
    policy = "steps"
    users  = 4
    load   = 1
  }
  require { packet_loss = 1e-4 }
  optimize {
    minimize = "power_mw"
    over     = { first_db = [0, 20], boost_db = [0, 20] }
    points   = 40
  }
}`

func TestAnOptimisationIsTheSameThroughKillsAndWithAnyWorkers(t *testing.T) {
	var optima [2][]byte
	for i, workers := range []string{"1", "16"} {
		c, random := campaign{}.inNewFolder(t), rand.New(rand.NewPCG(1, 1))
		check(t, os.WriteFile(filepath.Join(c.dir, "sweep.hcl"), []byte(optimisation+"\nvariable \"loads\" {}\n"), 0o644))
		for range 4 * i {
			p := c.start(nil, "--workers", workers)
			if c.advance(p, 5+random.IntN(20)); !p.running() {
				t.Fatal("it ended before the kill")
			}
			p.kill()
		}
		c.start(nil, "--workers", workers).expectExit(0)
		optima[i] = read(t, filepath.Join(c.out(), "optima.parquet"))
	}
	if !bytes.Equal(optima[0], optima[1]) {
		t.Error("optima.parquet differs")
	}
}
