//go:build unix

package chaos

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/testkit/foldertest"
)

// A campaign is testdata/sweep.hcl at some size, in a folder of its own.
type campaign struct {
	t     *testing.T
	dir   string
	loads int

	want  []byte // results.parquet of an undisturbed local run
	total int    // the partials of that run
}

var (
	undisturbedMu sync.Mutex
	undisturbed   = map[int]campaign{}
)

func newCampaign(t *testing.T, loads int) campaign {
	undisturbedMu.Lock()
	defer undisturbedMu.Unlock()
	c, known := undisturbed[loads]
	if !known {
		c = campaign{loads: loads}.inNewFolder(t)
		c.start(nil).expectExit(0)
		c.want, c.total = read(t, c.results()), len(c.partials())
		undisturbed[loads] = c
	}
	return c.inNewFolder(t)
}

func (c campaign) inNewFolder(t *testing.T) campaign {
	c.t, c.dir = t, t.TempDir()
	check(t, os.WriteFile(filepath.Join(c.dir, "sweep.hcl"), read(t, "testdata/sweep.hcl"), 0o644))
	return c
}

// args is the command line, in c.dir, that runs or resumes the campaign.
func (c campaign) args(flags ...string) []string {
	return append([]string{"run", "sweep.hcl", "--out", "out", "--var", fmt.Sprint("loads=", c.loads)}, flags...)
}

func (c campaign) start(env []string, flags ...string) *process {
	cmd := exec.Command(binary(c.t), c.args(flags...)...)
	cmd.Dir = c.dir
	return startCommand(c.t, env, cmd)
}

func (c campaign) results() string { return filepath.Join(c.dir, "out", "results.parquet") }

func (c campaign) out() string { return filepath.Join(c.dir, "out") }

func (c campaign) partials() map[shard.Name][]shard.Row { return foldertest.Shards(c.t, c.out()) }

// midRun reports whether the campaign has begun and has a good part still to do.
// The margin covers shards that the undisturbed run computed ahead in vain.
func (c campaign) midRun() bool {
	n := len(c.partials())
	return n > 0 && n < c.total*8/10
}

func (c campaign) requireMidRun(fault string) {
	c.t.Helper()
	c.t.Logf("%s at %d of %d partials", fault, len(c.partials()), c.total)
	if !c.midRun() {
		c.t.Fatal("that is not in mid-run")
	}
}

// advance waits until n more partials are stored.
func (c campaign) advance(coordinator *process, n int) {
	c.t.Helper()
	n += len(c.partials())
	eventually(c.t, "the campaign advances", func() bool { return len(c.partials()) >= n || !coordinator.running() })
}

func (c campaign) expectSameBytes() {
	c.t.Helper()
	if !bytes.Equal(read(c.t, c.results()), c.want) {
		c.t.Fatal("results.parquet differs from that of an undisturbed local run")
	}
}
