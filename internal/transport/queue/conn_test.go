package queue

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nkeys"

	"github.com/fivenines/fivenines/internal/testkit/brokertest"
	"github.com/fivenines/fivenines/internal/transport/broker"
	"github.com/fivenines/fivenines/model"
)

func must[T comparable](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// operatorSetUp returns a server configuration that trusts one account, and a creds file for it.
func operatorSetUp(t *testing.T) (configFile, credsFile string) {
	operator, system := must(nkeys.CreateOperator()), must(nkeys.CreateAccount())
	account, user := must(nkeys.CreateAccount()), must(nkeys.CreateUser())
	public := func(pair nkeys.KeyPair) string { return must(pair.PublicKey()) }
	claims := jwt.NewAccountClaims(public(account))
	claims.Limits.JetStreamLimits = jwt.JetStreamLimits{MemoryStorage: -1, DiskStorage: -1, Streams: -1, Consumer: -1}
	config := fmt.Sprintf("operator: %q\nsystem_account: %q\nresolver: MEMORY\nresolver_preload: {%q: %q, %q: %q}",
		must(jwt.NewOperatorClaims(public(operator)).Encode(operator)), public(system),
		public(system), must(jwt.NewAccountClaims(public(system)).Encode(operator)),
		public(account), must(claims.Encode(operator)))
	seed, _ := user.Seed()
	creds, err := jwt.FormatUserConfig(must(jwt.NewUserClaims(public(user)).Encode(account)), seed)
	if err != nil {
		t.Fatal(err)
	}
	return writeFile(t, config), writeFile(t, string(creds))
}

func TestCredentials(t *testing.T) {
	t.Parallel()
	cert, key := brokertest.Certificate(t)
	otherCert, otherKey := brokertest.Certificate(t)
	config, creds := operatorSetUp(t)
	_, otherCreds := operatorSetUp(t)
	for name, test := range map[string]struct {
		server       broker.Options
		right, wrong Options
	}{
		"token":    {broker.Options{Token: "s3cret"}, Options{Token: "s3cret"}, Options{Token: "s3cret-not"}},
		"password": {broker.Options{User: "me", Password: "s3cret"}, Options{User: "me", Password: "s3cret"}, Options{User: "me", Password: "s3cret-not"}},
		"creds":    {broker.Options{ConfigFile: config}, Options{CredsFile: creds}, Options{CredsFile: otherCreds}},
		"TLS":      {broker.Options{CertFile: cert, KeyFile: key}, Options{CAFile: cert}, Options{CAFile: otherCert}},
		"mutual TLS": {
			broker.Options{CertFile: cert, KeyFile: key, CAFile: cert, VerifyClients: true},
			Options{CAFile: cert, CertFile: cert, KeyFile: key}, Options{CAFile: cert, CertFile: otherCert, KeyFile: otherKey},
		},
	} {
		concurrently(t, name, func(t *testing.T) {
			serverLog := &logBuffer{}
			test.server.Listen, test.server.Logger = brokertest.FreeAddress(t), serverLog.logger()
			brokertest.Start(t, test.server)
			ctx, cancel := context.WithTimeout(t.Context(), brokertest.Patience)
			defer cancel()
			for _, o := range []Options{test.wrong, {}} {
				o.URL = test.server.Listen
				if _, err := Connect(ctx, o); !errors.Is(err, ErrRefused) || strings.Contains(err.Error(), "s3cret") {
					t.Errorf("got %v", err)
				}
			}
			test.right.URL = test.server.Listen
			c := open(t, test.right, "x")
			serveAs(t, test.right, Worker{Name: "w", Slots: 1, ModelVersion: model.Version}, echo)
			ask(c, 0, 3)
			if collect(t, c, 3); serverLog.has("s3cret") {
				t.Error("the broker logged a secret")
			}
		})
	}
}

func TestAClientMayStartBeforeTheBrokerAndLogsNoSecret(t *testing.T) {
	t.Parallel()
	address, log := brokertest.FreeAddress(t), &logBuffer{}
	done := make(chan error, 1)
	go func() {
		c, err := Connect(t.Context(), Options{URL: "nats://me:s3cret@" + address, AckWait: quick, Logger: log.logger()})
		if err == nil {
			c.Close()
		}
		done <- err
	}()
	eventually(t, "it says that it waits", func() bool { return log.has("waiting for the broker") })
	brokertest.Start(t, broker.Options{Listen: address, User: "me", Password: "s3cret"})
	if err := <-done; err != nil || log.has("s3cret") {
		t.Errorf("error %v; secret logged: %v", err, log.has("s3cret"))
	}
}

func TestCredentialsThatStopWorkingEndBothSides(t *testing.T) {
	t.Parallel()
	o := Options{URL: brokertest.FreeAddress(t), Token: "old", AckWait: quick}
	b := brokertest.Start(t, broker.Options{Listen: o.URL, Token: "old"})
	c, worker := open(t, o, "x"), connect(t, o)
	b.Close()
	brokertest.Start(t, broker.Options{Listen: o.URL, Token: "new"})
	ctx, cancel := context.WithTimeout(t.Context(), brokertest.Patience)
	defer cancel()
	if err := worker.Serve(ctx, Worker{Name: "w", Slots: 1, ModelVersion: model.Version}, echo); !errors.Is(err, ErrRefused) {
		t.Errorf("the worker ended with %v", err)
	}
	eventually(t, "the campaign is refused", func() bool { return errors.Is(c.Err(), ErrRefused) })
}

func TestBadOptionsAreRefusedAtOnceAndQuoteNoSecret(t *testing.T) {
	address := brokertest.FreeAddress(t)
	for _, o := range []Options{
		{URL: ""}, {URL: "http://" + address}, {URL: "nats://me:s3cret%@" + address}, {URL: "nats://me:12/s3cret@" + address},
		{URL: address, CAFile: "missing.pem"}, {URL: address, CertFile: "missing.pem"},
		{URL: address, CredsFile: "missing.creds"}, {URL: address, CredsFile: writeFile(t, "s3cret")},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := Connect(ctx, o); errors.Is(err, ctx.Err()) || strings.Contains(err.Error(), "s3cret") {
			t.Errorf("%+v: %v", o, err)
		}
	}
}
