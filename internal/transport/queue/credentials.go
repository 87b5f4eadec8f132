package queue

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"strings"

	"github.com/nats-io/nats.go"
)

// ErrRefused means that the broker and this client do not accept each other's
// credentials, so trying again is of no use.
var ErrRefused = errors.New("the connection to the broker was refused")

func (o Options) credentials() []nats.Option {
	var options []nats.Option
	add := func(given bool, option nats.Option) {
		if given {
			options = append(options, option)
		}
	}
	add(o.InProcess != nil, nats.InProcessServer(o.InProcess))
	add(o.Token != "", nats.Token(o.Token))
	add(o.User != "", nats.UserInfo(o.User, o.Password))
	add(o.CredsFile != "", nats.UserCredentials(o.CredsFile))
	add(o.CertFile != "" || o.KeyFile != "", nats.ClientCert(o.CertFile, o.KeyFile))
	add(o.CAFile != "", nats.RootCAs(o.CAFile))
	return options
}

// checkFiles reads the credential files that the options name.
func checkFiles(options []nats.Option) error {
	var applied nats.Options
	for _, option := range options {
		if err := option(&applied); err != nil {
			return err
		}
	}
	if applied.SignatureCB != nil {
		if _, err := applied.SignatureCB([]byte("check")); err != nil {
			return fmt.Errorf("the creds file holds no usable key: %w", err)
		}
	}
	return nil
}

// refusal explains an error that another attempt would not mend, and is nil for others.
func refusal(err error) error {
	var unverified *tls.CertificateVerificationError
	text := strings.ToLower(err.Error()) // the broker's own errors come only as text
	switch {
	case strings.Contains(text, "authorization violation"), strings.Contains(text, "authentication expired"),
		strings.Contains(text, "authentication revoked"), errors.Is(err, nats.ErrNkeysNotSupported),
		errors.Is(err, nats.ErrTokenAlreadySet):
		return fmt.Errorf("%w: wrong or missing credentials (%w); check --token, --user and --password, or --creds", ErrRefused, err)
	case errors.As(err, &unverified), errors.Is(err, nats.ErrSecureConnWanted), strings.Contains(text, "remote error: tls"):
		return fmt.Errorf("%w: TLS failed (%w); check --tls-ca, --tls-cert and --tls-key", ErrRefused, err)
	}
	return nil
}

// closedError says why the client library gave up a connection.
func closedError(nc *nats.Conn) error {
	if err := nc.LastError(); err != nil {
		return cmp.Or(refusal(err), err)
	}
	return nats.ErrConnectionClosed
}
