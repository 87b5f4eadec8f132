package cli

import (
	"cmp"
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/fivenines/fivenines/internal/transport/broker"
)

// credentialFlags are what a client presents, and what a broker demands.
type credentialFlags struct {
	token, user, password     string
	certFile, keyFile, caFile string
}

// add leaves the defaults empty, since --help prints them.
func (f *credentialFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.token, "token", "", "the broker's `token`; other users cannot see $NATS_TOKEN")
	flags.StringVar(&f.user, "user", "", "the broker's user `name` ($NATS_USER)")
	flags.StringVar(&f.password, "password", "", "that user's `password` ($NATS_PASSWORD)")
	flags.StringVar(&f.certFile, "tls-cert", "", "this side's TLS certificate `file` ($NATS_CERT)")
	flags.StringVar(&f.keyFile, "tls-key", "", "that certificate's key `file` ($NATS_KEY)")
	flags.StringVar(&f.caFile, "tls-ca", "", "CA `file` that vouches for the other side ($NATS_CA)")
}

// withEnvironment fills in from NATS_* what no flag gave. A flag for one way of
// logging in overrides the variables of the other.
func (f credentialFlags) withEnvironment() credentialFlags {
	byToken, byUser := f.token != "", f.user != "" || f.password != ""
	if !byUser {
		f.token = cmp.Or(f.token, os.Getenv("NATS_TOKEN"))
	}
	if !byToken {
		f.user = cmp.Or(f.user, os.Getenv("NATS_USER"))
		f.password = cmp.Or(f.password, os.Getenv("NATS_PASSWORD"))
	}
	f.certFile = cmp.Or(f.certFile, os.Getenv("NATS_CERT"))
	f.keyFile = cmp.Or(f.keyFile, os.Getenv("NATS_KEY"))
	f.caFile = cmp.Or(f.caFile, os.Getenv("NATS_CA"))
	return f
}

// serverFlags open a broker to the network.
type serverFlags struct {
	listen                              string
	verifyClients, allowUnauthenticated bool
}

func (f *serverFlags) add(cmd *cobra.Command, listenUsage string) {
	flags := cmd.Flags()
	flags.StringVar(&f.listen, "listen", "", listenUsage)
	flags.BoolVar(&f.verifyClients, "tls-verify", false, "when listening, admit only certificates that --tls-ca signed")
	flags.BoolVar(&f.allowUnauthenticated, "allow-unauthenticated", false, "listen beyond loopback even without authentication")
}

func (f serverFlags) brokerOptions(c credentialFlags) broker.Options {
	return broker.Options{
		Listen: f.listen, VerifyClients: f.verifyClients, AllowUnauthenticated: f.allowUnauthenticated,
		Token: c.token, User: c.user, Password: c.password,
		CertFile: c.certFile, KeyFile: c.keyFile, CAFile: c.caFile,
	}
}

func startBroker(options broker.Options) (*broker.Broker, error) {
	b, err := broker.Start(options)
	if errors.As(err, &broker.OptionError{}) {
		return nil, usageError{err}
	}
	return b, err
}
