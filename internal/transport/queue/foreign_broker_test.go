package queue

import (
	"fmt"
	"strings"
	"testing"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/fivenines/fivenines/internal/testkit/brokertest"
	"github.com/fivenines/fivenines/internal/transport/broker"
)

func configured(t *testing.T, config string) string {
	return brokertest.Start(t, broker.Options{Listen: brokertest.FreeAddress(t), ConfigFile: writeFile(t, config)}).URL()
}

func account(limits string) string {
	return "accounts { lab { jetstream { " + limits + " }, users: [{user: u, password: p}] } }\nno_auth_user: u"
}

func TestBrokersThatOthersConfiguredWork(t *testing.T) {
	t.Parallel()
	for name, config := range map[string]string{
		"sizes required":     account("max_bytes_required: true, max_file: 20MB"),
		"sizes limited":      account("max_bytes_required: true, disk_max_stream_bytes: 8MB, max_mem: 0"),
		"small batches":      "jetstream { limits { max_request_batch: 3 } }",
		"few pending":        "jetstream { limits { max_ack_pending: 10 } }",
		"no room for memory": "jetstream { max_memory_store: 0 }",
	} {
		concurrently(t, name, func(t *testing.T) {
			url := configured(t, config)
			c := open(t, Options{URL: url, AckWait: quick}, "x")
			serve(t, url, 8, echo)
			ask(c, 0, 40)
			if collect(t, c, 40); c.lost.Load() > 0 {
				t.Errorf("%d tasks were sent again", c.lost.Load())
			}
		})
	}
}

func TestTheOnlyStreamAllowedIsTakenOverFromAKilledRun(t *testing.T) {
	t.Parallel()
	o := Options{URL: configured(t, account("max_streams: 1")), AckWait: never}
	for _, campaign := range []string{"x", "x", "edited"} {
		open(t, o, campaign).conn.Close()
	}
}

func TestAFullStoreIsNamedAndOutlasted(t *testing.T) {
	t.Parallel()
	url, log := configured(t, "jetstream { max_memory_store: 0, max_file_store: 1MB }"), &logBuffer{}
	c := open(t, Options{URL: url, AckWait: quick, Logger: log.logger()}, "x")
	if _, err := c.js.CreateStream(t.Context(), jetstream.StreamConfig{Name: "neighbour"}); err != nil {
		t.Fatal(err)
	}
	for size := 100_000; size > 0; {
		if _, err := c.js.Publish(t.Context(), "neighbour", make([]byte, size)); err != nil {
			size /= 10
		}
	}
	first := c.stream.Load()
	serve(t, url, 1, echo)
	ask(c, 0, 5)
	eventually(t, "the cause is named", func() bool { return log.has("insufficient resources") })
	eventually(t, "it has tried another stream", func() bool { return c.stream.Load() != first || log.has("waiting for room") })
	if err := c.js.DeleteStream(t.Context(), "neighbour"); err != nil {
		t.Fatal(err)
	}
	collect(t, c, 5)
}

func TestALastingRefusalComesInTheServersWords(t *testing.T) {
	t.Parallel()
	url := configured(t, `authorization { users: [{user: u, password: p, permissions: {publish: {deny: "$JS.>"}}}] }`)
	if _, err := connect(t, Options{URL: url, User: "u", Password: "p", AckWait: quick}).OpenCampaign(t.Context(), "x"); err == nil ||
		!strings.Contains(err.Error(), "Permissions Violation") {
		t.Errorf("got %v", err)
	}
}

func TestWorkersBehindALeafNode(t *testing.T) {
	t.Parallel()
	for name, domain := range map[string]string{"with a domain": "domain: hub", "without": ""} {
		concurrently(t, name, func(t *testing.T) {
			link := brokertest.FreeAddress(t)
			hub := configured(t, fmt.Sprintf("jetstream { %s }\nleafnodes { listen: %q }", domain, link))
			leaf := configured(t, fmt.Sprintf("jetstream { domain: leaf }\nleafnodes { remotes: [{url: \"nats://%s\"}] }", link))
			c := open(t, Options{URL: hub, AckWait: quick}, "x")
			w := serve(t, leaf, 2, echo)
			if ask(c, 0, 5); domain != "" {
				collect(t, c, 5)
				return
			}
			eventually(t, "both ends say why", func() bool {
				workers := c.Workers()
				return len(workers) == 1 && UsableSlots(workers) == 0 && strings.Contains(workers[0].Trouble, "domain") && w.log.has("domain")
			})
		})
	}
}
