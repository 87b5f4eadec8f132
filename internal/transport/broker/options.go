package broker

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/url"
	"os"
	"strconv"
	"strings"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/fivenines/fivenines/internal/transport/secret"
)

// Options configure a broker. The zero value opens no port and leaves no file.
type Options struct {
	ConfigFile string // a standard NATS configuration, which the other fields override
	Listen     string // host:port; port 0 picks a free one
	StoreDir   string // default a temporary folder

	Name    string // unique in a cluster; default host name and cluster port
	Cluster string // host:port on which other brokers join
	Routes  string // the cluster addresses of the brokers, joined by commas

	// Clients must give these, unless ConfigFile has an authentication of its own.
	Token, User, Password string

	CertFile, KeyFile    string
	CAFile               string // checks other brokers, and clients under VerifyClients
	VerifyClients        bool
	AllowUnauthenticated bool

	Logger *slog.Logger // nil discards
}

// An OptionError is a fault in the options or the configuration file.
type OptionError struct{ error }

func (e OptionError) Unwrap() error { return e.error }

// handshakeTimeout, in seconds, spares a client on a busy machine from being refused.
const handshakeTimeout = 10

func (o Options) serverOptions() (*server.Options, error) {
	s := &server.Options{DontListen: o.Listen == ""}
	var err error
	if o.ConfigFile != "" {
		if s, err = server.ProcessConfigFile(o.ConfigFile); err != nil {
			return nil, err
		}
	}
	s.JetStream, s.NoSigs = true, true
	s.StoreDir = cmp.Or(o.StoreDir, s.StoreDir)
	s.ServerName = cmp.Or(o.Name, s.ServerName)
	s.AuthTimeout = cmp.Or(s.AuthTimeout, handshakeTimeout)
	if o.Listen != "" {
		if s.Host, s.Port, err = splitAddress(o.Listen); err != nil {
			return nil, err
		}
	}
	return s, cmp.Or(o.setCredentials(s), o.setTLS(s), o.setCluster(s))
}

func (o Options) setCredentials(s *server.Options) error {
	switch {
	case hasCredentials(s):
	case o.Token != "" && o.User != "":
		return errors.New("give a token, or a user and a password, but not both")
	case (o.User == "") != (o.Password == ""):
		return errors.New("a user and a password go together")
	default:
		s.Authorization, s.Username, s.Password = o.Token, o.User, o.Password
	}
	return nil
}

func (o Options) setTLS(s *server.Options) (err error) {
	switch {
	case o.VerifyClients && (o.CAFile == "" || o.CertFile == ""):
		return errors.New("verifying clients needs a certificate, its key and a CA")
	case o.CertFile == "" && o.KeyFile == "":
		return nil
	}
	s.TLSConfig, err = server.GenTLSConfig(&server.TLSConfigOpts{
		CertFile: o.CertFile, KeyFile: o.KeyFile, CaFile: o.CAFile, Verify: o.VerifyClients,
	})
	s.TLS, s.TLSVerify, s.TLSTimeout = true, o.VerifyClients, handshakeTimeout
	return err
}

// setCluster protects the routes with the same secret and certificate as the clients.
func (o Options) setCluster(s *server.Options) (err error) {
	if (o.Cluster == "") != (o.Routes == "") {
		return errors.New("a cluster address and routes go together")
	}
	if o.Cluster == "" {
		return nil
	}
	c := &s.Cluster
	if c.Host, c.Port, err = splitAddress(o.Cluster); err != nil {
		return err
	}
	host, _ := os.Hostname() // without one, the port alone must tell brokers apart
	s.ServerName = cmp.Or(s.ServerName, fmt.Sprintf("%s-%d", host, c.Port))
	c.Name = cmp.Or(c.Name, "fivenines")
	c.AuthTimeout, c.TLSTimeout = handshakeTimeout, handshakeTimeout
	if shared := s.Authorization + s.Password; shared != "" && c.Username == "" {
		sum := sha256.Sum256([]byte("route " + shared))
		c.Username, c.Password = "route", hex.EncodeToString(sum[:])
	}
	if o.CertFile != "" && s.TLSConfig != nil {
		c.TLSConfig = s.TLSConfig.Clone()
		c.TLSConfig.RootCAs = c.TLSConfig.ClientCAs
	}
	s.Routes = nil
	for item := range strings.SplitSeq(o.Routes, ",") {
		if item = strings.TrimSpace(item); !strings.Contains(item, "://") {
			item = "nats://" + item
		}
		route, err := url.Parse(item)
		if err != nil || route.Port() == "" {
			return fmt.Errorf("%q is not a list of routes such as host1:6222,host2:6222", secret.URL(o.Routes))
		}
		if route.User == nil && c.Username != "" {
			route.User = url.UserPassword(c.Username, c.Password)
		}
		s.Routes = append(s.Routes, route)
	}
	return nil
}

func splitAddress(address string) (host string, port int, err error) {
	host, digits, err := net.SplitHostPort(strings.TrimPrefix(address, "nats://"))
	number, bad := strconv.ParseUint(digits, 10, 16)
	if err != nil || bad != nil || strings.Contains(host, "@") {
		return "", 0, fmt.Errorf("%q is not an address such as 127.0.0.1:4222 or :4222", secret.URL(address))
	}
	return cmp.Or(host, "0.0.0.0"), cmp.Or(int(number), server.RANDOM_PORT), nil
}
