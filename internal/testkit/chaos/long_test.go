//go:build unix && validate

package chaos

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/fivenines/fivenines/internal/testkit/brokertest"
)

var (
	freezeWorker      = fault{"worker frozen", func(c *cluster) { c.freeze(c.workers...) }}
	freezeCoordinator = fault{"coordinator frozen", func(c *cluster) { c.freeze(c.coordinator) }}
	freezeBroker      = fault{"broker frozen", func(c *cluster) { c.freeze(c.brokers[c.random.IntN(len(c.brokers))].process) }}
)

// freeze stops processes for longer than the ack wait.
func (c *cluster) freeze(processes ...*process) {
	for _, p := range processes {
		p.signal(syscall.SIGSTOP)
	}
	time.Sleep(c.ackWait * 5 / 4)
	for _, p := range processes {
		p.signal(syscall.SIGCONT)
	}
}

// Four series of campaigns run side by side, on one broker and on three by turns. Each
// is struck again and again until its share of 1,000 faults has landed in mid-run.
func TestValidateAThousandFaults(t *testing.T) {
	const series, share = 4, 250
	kinds := []fault{
		killWorker, stopWorker, freezeWorker, killCoordinator, interruptCoordinator, freezeCoordinator,
		killBroker, restartBroker, wipeBroker, freezeBroker, flipBit, killWhilePacking, killWhileMigrating,
	}
	for number := range series {
		t.Run(fmt.Sprint("series=", number), func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(2021, uint64(number)))
			struck, total, campaigns := map[string]int{}, 0, 0
			for ; total < share && !t.Failed(); campaigns++ {
				brokers := 1 + 2*((number+campaigns)%2)
				t.Run(fmt.Sprint("brokers=", brokers), func(t *testing.T) {
					c := newCluster(t, random.Uint64(), 6*smallSize, brokers).launch(2)
					before := total
					for c.awaitMoment(); c.midRun() && total < share; c.awaitMoment() {
						f := kinds[random.IntN(len(kinds))]
						t.Logf("%s at %d of %d partials", f.name, len(c.partials()), c.total)
						f.strike(c)
						struck[f.name]++
						total++
					}
					if c.finish(); total == before {
						t.Fatal("no fault struck")
					}
				})
			}
			if t.Logf("%d faults in %d campaigns: %v", total, campaigns, struck); len(struck) < len(kinds) {
				t.Error("some kind of fault never struck")
			}
		})
	}
}

func TestValidateAStockServer(t *testing.T) {
	program, err := exec.LookPath("nats-server")
	if err != nil {
		if program, err = exec.LookPath("/usr/sbin/nats-server"); err != nil {
			t.Fatal("this test needs nats-server: apt-get install nats-server")
		}
	}
	version, err := exec.Command(program, "--version").Output()
	check(t, err)
	t.Logf("%s", version)
	for _, brokers := range []int{1, 3} {
		t.Run(fmt.Sprint("brokers=", brokers), func(t *testing.T) {
			c := newCluster(t, 6, 4*smallSize, brokers)
			for i, o := range brokertest.ClusterOptions(t)[:brokers] {
				b := c.brokers[i]
				config := fmt.Sprintf("listen: %q\nserver_name: %s\nauthorization { token: %q, timeout: 10 }\njetstream { store_dir: %q }\n", b.address, o.Name, token, b.store)
				if brokers > 1 {
					config += fmt.Sprintf("cluster { name: stock, listen: %q, routes: [nats://%s] }", o.Cluster, strings.ReplaceAll(o.Routes, ",", ", nats://"))
				}
				file := filepath.Join(t.TempDir(), "nats.conf")
				check(t, os.WriteFile(file, []byte(config), 0o600))
				b.command = []string{program, "--config", file}
			}
			nc := observe(t, c.launch(1).url())
			eventually(t, "the stream has its replicas", func() bool { return stream(t, nc).Config.Replicas == brokers })
			c.suffer(killWorker, killCoordinator, killBroker, stopWorker, wipeBroker)
			c.finish()
		})
	}
}
