package telemetry

import (
	"errors"
	"io"
	"net/http"
	"strings"
	"testing"
)

func TestLogsKeepToTheirLevelAndEscapeControlCharacters(t *testing.T) {
	for _, format := range []string{"text", "json"} {
		var out strings.Builder
		log, err := NewLogger(&out, format, "warn")
		if err != nil {
			t.Fatal(err)
		}
		log.Info("quiet")
		log.Warn("loud", "name", "a\x1b[2J\nb")
		if got := out.String(); !strings.Contains(got, "loud") || strings.Count(got, "\n") != 1 || strings.Contains(got, "\x1b") {
			t.Errorf("%s: %q", format, got)
		}
	}
}

func TestHealthFollowsTheCheck(t *testing.T) {
	m, err := Listen("127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer m.Close()
	expect := func(path string, status int, text string) {
		t.Helper()
		response, err := http.Get("http://" + m.Address() + path)
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close()
		if body, _ := io.ReadAll(response.Body); response.StatusCode != status || !strings.Contains(string(body), text) {
			t.Errorf("%s: %d %s", path, response.StatusCode, body)
		}
	}
	expect("/healthz", http.StatusServiceUnavailable, "starting")
	m.SetHealth(func() error { return nil })
	expect("/healthz", http.StatusOK, "ok")
	m.SetHealth(func() error { return errors.New("ill") })
	expect("/healthz", http.StatusServiceUnavailable, "ill")
	expect("/metrics", http.StatusOK, "go_goroutines")
	if _, err := Listen(m.Address()); err == nil {
		t.Error("a taken port was opened again")
	}
}
