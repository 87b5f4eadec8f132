package queue

import (
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/transport/secret"
)

// CheckURL checks a comma-separated list of broker URLs. Unlike the errors of
// the URL parser, its error does not quote a password.
func CheckURL(list string) error {
	for item := range strings.SplitSeq(strings.TrimSuffix(list, ","), ",") {
		item = strings.TrimSpace(item)
		if !strings.Contains(item, "://") {
			item = "nats://" + item
		}
		u, err := url.Parse(item)
		// An unescaped / ? or # in a password turns its first part into the host.
		if err != nil || u.Hostname() == "" || strings.Contains(u.Path+u.RawQuery+u.Fragment, "@") ||
			!slices.Contains([]string{"nats", "tls", "ws", "wss"}, u.Scheme) {
			return fmt.Errorf("%q is not a broker URL such as nats://host:4222 (in a URL, a password's punctuation must be percent-encoded)", secret.URL(list))
		}
	}
	return nil
}
