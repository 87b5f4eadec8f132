package broker_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nats-io/nats.go"

	"github.com/fivenines/fivenines/internal/testkit/brokertest"
	"github.com/fivenines/fivenines/internal/transport/broker"
)

func TestAnEmbeddedBrokerOpensNoPortAndLeavesNoFile(t *testing.T) {
	temp := t.TempDir()
	t.Setenv("TMPDIR", temp)
	b := brokertest.Start(t, broker.Options{})
	nc, err := nats.Connect("", nats.InProcessServer(b))
	if err != nil {
		t.Fatal(err)
	}
	defer nc.Close()
	if files, _ := os.ReadDir(temp); b.URL() != "" || len(files) > 0 || b.Healthy() != nil {
		t.Errorf("URL %q, files %v, health %v", b.URL(), files, b.Healthy())
	}
}

func TestAStoreServesOneBrokerAtATime(t *testing.T) {
	o := broker.Options{StoreDir: t.TempDir()}
	first := brokertest.Start(t, o)
	if _, err := broker.Start(o); !errors.Is(err, broker.ErrStoreInUse) {
		t.Errorf("got %v", err)
	}
	first.Close()
	brokertest.Start(t, o)
}

func TestATakenPortIsReported(t *testing.T) {
	o := broker.Options{Listen: brokertest.FreeAddress(t)}
	brokertest.Start(t, o)
	if _, err := broker.Start(o); err == nil || !strings.Contains(err.Error(), o.Listen) {
		t.Errorf("got %v", err)
	}
}

func TestAConfigurationFileSetsAddressStoreAndCredentials(t *testing.T) {
	address, store := brokertest.FreeAddress(t), t.TempDir()
	file := filepath.Join(t.TempDir(), "nats.conf")
	config := "listen: " + address + "\njetstream { store_dir: '" + store + "' }\nauthorization { user: me, password: s3cret }"
	if err := os.WriteFile(file, []byte(config), 0o600); err != nil {
		t.Fatal(err)
	}
	brokertest.Start(t, broker.Options{ConfigFile: file, Token: "from the environment"})
	nc, err := nats.Connect(address, nats.UserInfo("me", "s3cret"))
	if err != nil {
		t.Fatal(err)
	}
	nc.Close()
	if _, err := broker.Start(broker.Options{StoreDir: store}); !errors.Is(err, broker.ErrStoreInUse) {
		t.Errorf("the file's store is not locked: %v", err)
	}
}

func TestBrokersFormAClusterOverTLS(t *testing.T) {
	cert, key := brokertest.Certificate(t)
	var last *broker.Broker
	for _, o := range brokertest.ClusterOptions(t) {
		o.CertFile, o.KeyFile, o.CAFile, o.VerifyClients = cert, key, cert, true
		last = brokertest.Start(t, o)
	}
	brokertest.Eventually(t, "the cluster has a leader", func() bool { return last.Healthy() == nil })
}

func TestBadOptionsAreRefused(t *testing.T) {
	for _, o := range []broker.Options{
		{Listen: "4222"}, {Listen: "127.0.0.1:99999"}, {Listen: "nats://s3cret@127.0.0.1:0"}, {ConfigFile: "missing.conf"},
		{User: "me"}, {Password: "s3cret"}, {Token: "s3cret", User: "me", Password: "s3cret"},
		{VerifyClients: true}, {CertFile: "missing.pem"},
		{Cluster: "127.0.0.1:0"}, {Cluster: "127.0.0.1:0", Routes: "me:s3cret%@127.0.0.1"},
	} {
		if _, err := broker.Start(o); !errors.As(err, &broker.OptionError{}) || strings.Contains(err.Error(), "s3cret") {
			t.Errorf("%+v: %v", o, err)
		}
	}
}
