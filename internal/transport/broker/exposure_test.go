package broker

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

// These servers are only configured, never started, so the test opens no port.
func TestListeningBeyondLoopbackNeedsAuthentication(t *testing.T) {
	for name, test := range map[string]struct {
		o       Options
		config  string
		exposed bool
	}{
		"loopback":              {Options{Listen: "127.0.0.1:0"}, "", false},
		"IPv6 loopback":         {Options{Listen: "[::1]:0"}, "", false},
		"localhost":             {Options{Listen: "localhost:0"}, "", false},
		"every address":         {Options{Listen: ":0"}, "", true},
		"a host name":           {Options{Listen: "head:0"}, "", true},
		"forced":                {Options{Listen: ":0", AllowUnauthenticated: true}, "", false},
		"a token":               {Options{Listen: ":0", Token: "t"}, "", false},
		"a password":            {Options{Listen: ":0", User: "u", Password: "p"}, "", false},
		"open routes":           {Options{Listen: "127.0.0.1:0", Cluster: ":6222", Routes: "a:6222"}, "", true},
		"routes with the token": {Options{Listen: ":0", Cluster: ":6222", Routes: "a:6222", Token: "t"}, "", false},
		"a file's default host": {Options{}, "port: 4222", true},
		"a file's token":        {Options{}, "authorization { token: abc }", false},
		"an anonymous user":     {Options{}, "authorization { users: [{user: u, password: p}] }\nno_auth_user: u", true},
		"only a system user":    {Options{}, "accounts { $SYS { users: [{user: u, password: p}] } }", true},
		"open leaf nodes":       {Options{}, "host: 127.0.0.1\nleafnodes { port: 7422 }", true},
	} {
		test.o.StoreDir = t.TempDir()
		if test.config != "" {
			test.o.ConfigFile = filepath.Join(t.TempDir(), "nats.conf")
			if err := os.WriteFile(test.o.ConfigFile, []byte(test.config), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		b := &Broker{}
		if _, err := b.configure(test.o); test.exposed && !errors.Is(err, ErrExposed) || !test.exposed && err != nil {
			t.Errorf("%s: %v", name, err)
		}
		b.Close()
	}
}
