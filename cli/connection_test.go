package cli

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/fivenines/fivenines/internal/testkit/brokertest"
)

func TestClusterCommandsRefuseBadUsage(t *testing.T) {
	for _, name := range []string{"NATS_URL", "NATS_TOKEN", "NATS_USER", "NATS_PASSWORD"} {
		t.Setenv(name, "")
	}
	address := brokertest.FreeAddress(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel() // so that a command that is wrongly accepted ends at once
	for line, want := range map[string]string{
		"worker": "--nats",
		"worker --nats nats://me:s3cret%@" + address:     "not a broker URL",
		"worker nats://s3cret@" + address:                "no arguments",
		"worker --metrics 9090 --nats " + address:        "such as",
		"worker --workers 0 --nats " + address:           "--workers",
		"worker --log-format xml --nats " + address:      "text or json",
		"worker --log-level loud --nats " + address:      "log level",
		"broker --listen :0":                             "--allow-unauthenticated",
		"broker --listen 4222":                           "not an address",
		"broker --user me --listen " + address:           "password",
		"run --listen " + address + " --nats " + address: "nats",
	} {
		var out strings.Builder
		status := execute(ctx, strings.Fields(line), &out, &out)
		if status != exitUsage || !strings.Contains(out.String(), want) || strings.Contains(out.String(), "s3cret") {
			t.Errorf("%s: status %d: %s", line, status, &out)
		}
	}
}

func TestHelpShowsNoSecret(t *testing.T) {
	for _, name := range []string{"NATS_URL", "NATS_TOKEN", "NATS_PASSWORD"} {
		t.Setenv(name, "s3cret")
	}
	for _, command := range []string{"run", "worker", "broker"} {
		var out strings.Builder
		if execute(t.Context(), []string{command, "--help"}, &out, &out); !strings.Contains(out.String(), "NATS_TOKEN") || strings.Contains(out.String(), "s3cret") {
			t.Errorf("%s: %s", command, &out)
		}
	}
}

func TestFlagsOverrideTheEnvironment(t *testing.T) {
	for name, value := range map[string]string{
		"NATS_TOKEN": "t", "NATS_USER": "u", "NATS_PASSWORD": "p", "NATS_CERT": "c", "NATS_KEY": "k", "NATS_CA": "a",
	} {
		t.Setenv(name, value)
	}
	for flags, want := range map[credentialFlags]credentialFlags{
		{}:                        {"t", "u", "p", "c", "k", "a"},
		{token: "T", caFile: "A"}: {"T", "", "", "c", "k", "A"},
		{user: "U"}:               {"", "U", "p", "c", "k", "a"},
	} {
		if got := flags.withEnvironment(); got != want {
			t.Errorf("%+v gave %+v, want %+v", flags, got, want)
		}
	}
}

// A client that ignored --tls-verify would seem to check what it does not.
func TestAServersFlagsNeedListen(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, server := range []serverFlags{{verifyClients: true}, {allowUnauthenticated: true}} {
		f := addConnectionFlags(&cobra.Command{})
		f.url, f.serverFlags = brokertest.FreeAddress(t), server
		if _, err := f.connect(ctx, io.Discard); !errors.As(err, &usageError{}) || !strings.Contains(err.Error(), "--listen") {
			t.Errorf("%+v: %v", server, err)
		}
	}
}
