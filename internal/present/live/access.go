package live

import (
	"crypto/sha256"
	"crypto/subtle"
	"net"
	"net/http"
	"strings"
)

// IsLoopback reports whether a host, with or without a port, can only be this machine.
func IsLoopback(address string) bool {
	host, _, err := net.SplitHostPort(address)
	if err != nil {
		host = strings.Trim(address, "[]")
	}
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}

// admit answers a request that may not go on.
func admit(w http.ResponseWriter, r *http.Request, token string) bool {
	is := func(given string) bool {
		a, b := sha256.Sum256([]byte(given)), sha256.Sum256([]byte(token))
		return subtle.ConstantTimeCompare(a[:], b[:]) == 1
	}
	switch {
	case token == "" && !IsLoopback(r.Host): // another site's name can be made to point here
		http.Error(w, "Without a token this page is only served as localhost.", http.StatusForbidden)
	case token != "" && !is(r.URL.Query().Get("token")) && !is(strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer ")):
		w.Header().Set("WWW-Authenticate", "Bearer")
		http.Error(w, "This page needs its token: add ?token=… to the address.", http.StatusUnauthorized)
	default:
		return true
	}
	return false
}
