//go:build unix

package chaos

import (
	"encoding/json"
	"io"
	"net/http"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/fivenines/fivenines/internal/testkit/brokertest"
)

const tinySize = 2 // loads of a campaign that no fault has to catch

func get(url string) (status int, body string) {
	response, err := http.Get(url)
	if err != nil {
		return 0, ""
	}
	defer response.Body.Close()
	data, _ := io.ReadAll(response.Body) // a cut body fails the caller's check
	return response.StatusCode, string(data)
}

func awaitPage(t *testing.T, url string, wantStatus int, wantText string) {
	t.Helper()
	eventually(t, url+" shows "+wantText, func() bool {
		status, body := get("http://" + url)
		return status == wantStatus && strings.Contains(body, wantText)
	})
}

func TestWrongCredentialsAndASecondCoordinatorAreRefused(t *testing.T) {
	t.Parallel()
	c := newCluster(t, 0, tinySize, 1)
	c.brokers[0].start(t)
	wrong := []string{"NATS_URL=" + c.url(), "NATS_TOKEN=s3cret-but-wrong"}
	for _, p := range []*process{
		start(t, wrong, binary(t), "worker"),
		start(t, nil, binary(t), "worker", "--nats", "nats://me:s3cret@"+c.brokers[0].address),
		start(t, nil, binary(t), "worker", "--nats", c.url()),
		c.start(wrong),
	} {
		p.expectExit(1)
		if log := p.log() + c.brokers[0].log(); !strings.Contains(log, "wrong or missing credentials") || strings.Contains(log, "s3cret") {
			t.Errorf("%v: %s", p.cmd.Args[1:], log)
		}
	}
	c.startCoordinator()
	c.coordinator.awaitLog("no usable workers")
	second := c.inNewFolder(t).start(c.env())
	second.expectExit(1)
	second.awaitLog("another coordinator is running this campaign")
	c.startWorker()
	c.finish()
}

func TestWorkersJoinAListeningCoordinatorOverTLS(t *testing.T) {
	t.Parallel()
	c := newCampaign(t, tinySize)
	address, workerPort, coordinatorPort := brokertest.FreeAddress(t), brokertest.FreeAddress(t), brokertest.FreeAddress(t)
	cert, key := brokertest.Certificate(t)
	coordinator := c.start(nil, "--listen", address, "--workers", "0", "--user", "me", "--password", "s3cret",
		"--tls-cert", cert, "--tls-key", key, "--metrics", coordinatorPort, "--log-level", "debug")
	awaitPage(t, coordinatorPort+"/healthz", http.StatusOK, "ok")
	awaitPage(t, coordinatorPort+"/metrics", http.StatusOK, "fivenines_coordinator_open_tasks")
	worker := start(t, []string{"NATS_USER=me", "NATS_PASSWORD=s3cret", "NATS_CA=" + cert}, binary(t),
		"worker", "--nats", "tls://"+address, "--workers", "3", "--metrics", workerPort, "--log-format", "json")
	coordinator.expectExit(0)
	c.expectSameBytes()

	awaitPage(t, workerPort+"/healthz", http.StatusServiceUnavailable, "not connected")
	awaitPage(t, workerPort+"/metrics", http.StatusOK, "fivenines_worker_slots 3")
	worker.signal(syscall.SIGTERM)
	worker.expectExit(0)
	for line := range strings.Lines(worker.log()) {
		if !json.Valid([]byte(line)) {
			t.Errorf("not JSON: %s", line)
		}
	}
	if text := coordinator.log() + worker.log() + string(read(t, filepath.Join(c.dir, "out", "manifest.json"))); strings.Contains(text, "s3cret") {
		t.Errorf("a secret is in the logs or the manifest: %s", text)
	}
}

func TestABrokerIsWatchedAndGuardsItsStore(t *testing.T) {
	t.Parallel()
	store, port := t.TempDir(), brokertest.FreeAddress(t)
	first := start(t, nil, binary(t), "broker", "--listen", "127.0.0.1:0", "--store", store, "--metrics", port)
	awaitPage(t, port+"/healthz", http.StatusOK, "ok")
	awaitPage(t, port+"/metrics", http.StatusOK, "fivenines_broker_streams 0")
	second := start(t, nil, binary(t), "broker", "--listen", "127.0.0.1:0", "--store", store)
	second.expectExit(1)
	second.awaitLog("another broker is using the store")
	first.signal(syscall.SIGTERM)
	first.expectExit(0)
}
