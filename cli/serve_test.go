package cli

import (
	"bufio"
	"io"
	"net/http"
	"strings"
	"testing"
)

func TestRunTakesStandardInputAndPrintsWhatResultsWould(t *testing.T) {
	w := newWorkspace(t, "")
	for source, out := range map[string]string{tinySweep: "hcl", `{"sweep": {"j": {"budget": {"phases": 1e4}}}}`: "json"} {
		p := newProcess(t, w.dir, "run", "-", "--format", "json", "--out", out)
		p.Stdin = strings.NewReader(source)
		if got := p.exits(t, exitDone).stdout.String(); got != w.exits(exitDone, "results", out, "--format", "json").stdout.String() || !strings.Contains(got, "power_dbm") {
			t.Errorf("it printed %.200q", got)
		}
	}
	w.exits(exitUsage, "run", "-").says(t, "standard input is empty")
	w.exits(exitUsage, "run", "--format", "yaml").says(t, "--format must be")
}

func TestServeGuardsItsPage(t *testing.T) {
	w := newWorkspace(t, strings.Replace(tinySweep, `sweep "`, `sweep "<b>`, 1))
	w.exits(exitDone, "run", "--out", "out")
	w.exits(exitUsage, "serve", "out", "--listen", ":0").says(t, "needs a token")
	w.exits(exitUsage, "serve", "absent").says(t, "not a fivenines result folder")

	type request struct{ method, path, host string }
	for token, statuses := range map[string]map[request]int{
		"": {
			{"GET", "", ""}: 200, {"GET", "update", ""}: 200, {"GET", "", "elsewhere.example"}: 403, {"POST", "", ""}: 405,
			{"GET", "manifest.json", ""}: 404, {"GET", "%2e%2e/sweep.hcl", ""}: 404,
		},
		"secret": {{"GET", "", ""}: 401, {"GET", "update?token=wrong", ""}: 401, {"GET", "?token=secret", "head.example"}: 200},
	} {
		p := newProcess(t, w.dir, "serve", "out", "--listen", "127.0.0.1:0", "--token", token)
		p.Stdout = nil
		output, err := p.StdoutPipe()
		if err != nil || p.Start() != nil {
			t.Fatal(err)
		}
		line, _ := bufio.NewReader(output).ReadString('\n')
		address, _, _ := strings.Cut(strings.TrimSpace(line), "?")
		for r, want := range statuses {
			ask, _ := http.NewRequestWithContext(t.Context(), r.method, address+r.path, nil)
			ask.Host = r.host
			answer, err := http.DefaultClient.Do(ask)
			if err != nil {
				t.Fatal(err)
			}
			body, _ := io.ReadAll(answer.Body)
			answer.Body.Close()
			whole := strings.Contains(string(body), "finished") && strings.Contains(string(body), "lt;b") && strings.Contains(string(body), "data:image/svg")
			if answer.StatusCode != want || whole != (want == 200) {
				t.Errorf("token %q, %v: status %d, %.100q", token, r, answer.StatusCode, body)
			}
		}
		_ = p.Process.Kill()
		_ = p.Wait()
	}
}
