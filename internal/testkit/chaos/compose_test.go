//go:build unix && cluster

package chaos

import (
	"crypto/rand"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/fivenines/fivenines/internal/testkit/brokertest"
)

// A composition is the cluster of deploy/compose.yaml, under a name of its own.
type composition struct {
	campaign
	project, script string
	env             []string
}

func newComposition(t *testing.T) *composition {
	script, err := filepath.Abs("../../../deploy/compose.sh")
	check(t, err)
	t.Setenv("CGO_ENABLED", "0") // the image has no C library
	c := &composition{campaign: newCampaign(t, 6*smallSize), project: "fivenines" + strings.ToLower(rand.Text()[:8]), script: script}
	c.env = []string{
		"COMPOSE_PROJECT_NAME=" + c.project, "FIVENINES_IMAGE=" + c.project, "FIVENINES_BINARY=" + binary(t), "NATS_TOKEN=" + token,
	}
	t.Cleanup(func() {
		if t.Failed() {
			t.Log(c.output(script, "logs", "--no-color", "--tail", "20"))
		}
		if left := c.containers(""); len(left) > 0 {
			c.docker(append([]string{"rm", "--force"}, left...)...)
		}
		c.output(script, "down", "--volumes")
		c.docker("rmi", c.project)
	})
	return c
}

func (c *composition) output(program string, args ...string) string {
	c.t.Helper()
	var stderr strings.Builder
	cmd := exec.Command(program, args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), c.env...), &stderr
	out, err := cmd.Output()
	if err != nil {
		c.t.Fatalf("%v: %v\n%s", cmd.Args, err, &stderr)
	}
	return strings.TrimSpace(string(out))
}

func (c *composition) docker(args ...string) string { return c.output("docker", args...) }

// containers lists those of one service, or of all.
func (c *composition) containers(service string) []string {
	args := []string{"ps", "--all", "--quiet", "--filter", "label=com.docker.compose.project=" + c.project}
	if service != "" {
		args = append(args, "--filter", "label=com.docker.compose.service="+service)
	}
	return strings.Fields(c.docker(args...))
}

// run gives the one command that starts or resumes everything.
func (c *composition) run() *process {
	cmd := exec.Command(c.script, c.args("--ack-wait", shortAckWait.String())...)
	cmd.Dir = c.dir
	return startCommand(c.t, c.env, cmd)
}

func (c *composition) url() string {
	var urls []string
	for _, name := range []string{"broker1", "broker2", "broker3"} {
		urls = append(urls, c.docker("port", c.containers(name)[0], "4222"))
	}
	return strings.Join(urls, ",")
}

func TestClusterOnCompose(t *testing.T) {
	c := newComposition(t)
	coordinator := c.run()
	c.advance(coordinator, 3)
	workers := c.containers("worker")
	if len(workers) != 2 {
		t.Fatalf("workers: %v", workers)
	}
	// Paused workers leave the campaign unfinished however slow Docker is.
	c.docker("pause", workers[0], workers[1])
	if user := c.docker("inspect", "--format", "{{.Config.User}}", workers[0]); user != "65532:65532" {
		t.Errorf("a worker runs as %q", user)
	}
	nc := observe(t, c.url())
	var leader string
	eventually(t, "the stream has a leader and three replicas", func() bool {
		info := stream(t, nc)
		leader, _, _ = strings.Cut(info.Cluster.Leader, "-")
		return leader != "" && len(info.Cluster.Replicas) == 2 &&
			!slices.ContainsFunc(info.Cluster.Replicas, func(p *jetstream.PeerInfo) bool { return !p.Current })
	})
	leaderContainer := c.containers(leader)[0]

	t.Log("killing the stream leader,", leader)
	c.docker("unpause", workers[0])
	c.docker("kill", leaderContainer)
	c.requireMidRun("killing the leader")
	eventually(t, "another broker leads", func() bool {
		cluster := stream(t, nc).Cluster
		return cluster != nil && cluster.Leader != "" && !strings.HasPrefix(cluster.Leader, leader)
	})
	c.advance(coordinator, 10)

	t.Log("cutting the only running worker off")
	network := c.project + "_default"
	c.docker("network", "disconnect", network, workers[0])
	c.requireMidRun("cutting the worker off")
	c.docker("start", leaderContainer)
	coordinator.awaitLog("no usable workers")
	time.Sleep(shortAckWait)
	c.docker("network", "connect", network, workers[0])
	c.advance(coordinator, 10) // which only that worker can have done

	t.Log("killing the coordinator")
	c.docker("kill", c.containers("coordinator")[0])
	c.requireMidRun("killing the coordinator")
	coordinator.expectExit(137)
	c.docker("unpause", workers[1])
	c.run().expectExit(0)
	c.expectSameBytes()
	eventually(t, "no stream is left", func() bool { return len(brokertest.Streams(t, nc)) == 0 })
}
