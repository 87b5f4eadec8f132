package broker

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net"

	"github.com/nats-io/nats-server/v2/server"
)

// ErrExposed means that anyone on the network could read and forge results.
var ErrExposed = errors.New("refusing to listen beyond loopback without authentication")

// checkExposure looks at every port through which messages can enter.
func checkExposure(s *server.Options) error {
	login := hasCredentials(s) && s.NoAuthUser == ""
	ws, mqtt, leaf := &s.Websocket, &s.MQTT, &s.LeafNode
	for _, l := range []struct {
		name, host    string
		open, guarded bool
		tls           *tls.Config
	}{
		{"clients", s.Host, !s.DontListen, login, s.TLSConfig},
		{"cluster routes", s.Cluster.Host, s.Cluster.Port != 0, s.Cluster.Username != "", s.Cluster.TLSConfig},
		{"gateways", s.Gateway.Host, s.Gateway.Port != 0, s.Gateway.Username != "", s.Gateway.TLSConfig},
		{"leaf nodes", leaf.Host, leaf.Port != 0, login || leaf.Username != "" || len(leaf.Users) > 0, leaf.TLSConfig},
		{"WebSocket clients", ws.Host, ws.Port != 0, ws.NoAuthUser == "" && (login || ws.Username+ws.Token != ""), ws.TLSConfig},
		{"MQTT clients", mqtt.Host, mqtt.Port != 0, mqtt.NoAuthUser == "" && (login || mqtt.Username+mqtt.Token != ""), mqtt.TLSConfig},
	} {
		certified := l.tls != nil && l.tls.ClientAuth == tls.RequireAndVerifyClientCert
		if l.open && !l.guarded && !certified && !isLoopback(l.host) {
			return fmt.Errorf("%w (%s, on %s): set NATS_TOKEN or --token, or --user and --password, or force it with --allow-unauthenticated",
				ErrExposed, l.name, l.host)
		}
	}
	return nil
}

func hasCredentials(s *server.Options) bool {
	return s.Authorization != "" || s.Username != "" ||
		len(s.Users)+len(s.Nkeys)+len(s.TrustedOperators)+len(s.TrustedKeys) > 0
}

func isLoopback(host string) bool { return host == "localhost" || net.ParseIP(host).IsLoopback() }
