// Package live serves a read-only page of a running or finished campaign. It reads the result
// folder, and passes none of its files on.
package live

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html/template"
	"net/http"
	"sync"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/present/report"
)

//go:embed live.html live.js
var assets embed.FS

type server struct {
	dir       string
	templates *template.Template
	script    []byte

	mu    sync.Mutex
	drawn drawing
}

// Handler serves the page of the result folder dir. Without a token it answers only requests that name this machine.
func Handler(dir, token string) http.Handler {
	s := &server{dir: dir, templates: template.Must(template.New("live.html").Funcs(template.FuncMap{"text": plaintext.Terminal}).ParseFS(assets, "live.html"))}
	s.script, _ = assets.ReadFile("live.js") // it is embedded
	hash := sha256.Sum256(s.script)
	policy := fmt.Sprintf("default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-%s'; connect-src 'self'; frame-ancestors 'none'",
		base64.StdEncoding.EncodeToString(hash[:]))

	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", s.page)
	mux.HandleFunc("GET /update", s.update)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for name, value := range map[string]string{
			"Content-Security-Policy": policy, "Cache-Control": "no-store", "Referrer-Policy": "no-referrer", "X-Content-Type-Options": "nosniff",
		} {
			w.Header().Set(name, value)
		}
		if admit(w, r, token) {
			mux.ServeHTTP(w, r)
		}
	})
}

func (s *server) page(w http.ResponseWriter, _ *http.Request) {
	var page bytes.Buffer
	err := s.templates.Execute(&page, struct {
		Now     now
		Drawing drawing
		Style   template.CSS
		Script  template.JS
	}{s.now(), s.drawing(), report.Style(), template.JS(s.script)})
	send(w, "text/html; charset=utf-8", page.Bytes(), err)
}

// update leaves the tables and figures out if the page has them already.
func (s *server) update(w http.ResponseWriter, r *http.Request) {
	var now bytes.Buffer
	if err := s.templates.ExecuteTemplate(&now, "now", s.now()); err != nil {
		send(w, "", nil, err)
		return
	}
	drawn := s.drawing()
	if drawn.Version == r.URL.Query().Get("version") {
		drawn.HTML = ""
	}
	data, err := json.Marshal(map[string]string{"now": now.String(), "version": drawn.Version, "sweeps": string(drawn.HTML)})
	send(w, "application/json", data, err)
}

func send(w http.ResponseWriter, kind string, data []byte, err error) {
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", kind)
	_, _ = w.Write(data) // the reader has left
}
