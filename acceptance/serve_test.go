package acceptance

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

func TestTheLivePageFollowsARunOnAPhone(t *testing.T) {
	const name = "</script><img src=x onerror=alert(1)>"
	dir, binary := t.TempDir(), fivenines(t).words[0]
	check(t, os.WriteFile(filepath.Join(dir, "sweep.hcl"), []byte(`sweep "`+name+`" {
  grid { load = [2, 4, 6] }
  require { drop_rate = 1e-3 }
  precision { power_mw = 1e-6 }
  budget { phases = 1e12 }
}`), 0o666))
	launch := func(args ...string) (*exec.Cmd, *bufio.Reader) {
		cmd := exec.CommandContext(t.Context(), binary, args...)
		output, err := cmd.StdoutPipe()
		cmd.Dir = dir
		check(t, err)
		check(t, cmd.Start())
		t.Cleanup(func() { _ = cmd.Wait() })
		return cmd, bufio.NewReader(output)
	}
	await := func(what string, holds func() bool) {
		for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(100 * time.Millisecond) {
			if time.Now().After(deadline) {
				t.Fatal("never saw " + what)
			}
		}
	}
	run, _ := launch("run", "--out", "out", "--workers", "1")
	await("results", func() bool { _, err := os.Stat(filepath.Join(dir, "out", "results.parquet")); return err == nil })
	server, output := launch("serve", "out", "--listen", "127.0.0.1:0", "--token", "secret")
	address, err := output.ReadString('\n')
	check(t, err)

	b := visit(t, strings.Replace(strings.TrimSpace(address), "TOKEN", "secret", 1))
	b.do(chromedp.EmulateViewport(390, 800))
	shows := func(text string) func() bool {
		return func() bool { return strings.Contains(b.texts(`[document.body.innerText]`)[0], text) }
	}
	figures := func() []string {
		return b.texts(`[...document.images].filter(i => i.naturalWidth > 0).map(i => i.src)`)
	}
	first := figures()
	if !shows(name)() || !shows("running")() || !shows("Time left")() || !shows("usable slot")() || len(first) == 0 {
		t.Errorf("the first response has %d figures, and says %q", len(first), b.texts(`[document.body.innerText]`))
	}
	await("a sharper figure", func() bool { now := figures(); return len(now) > 0 && !slices.Equal(now, first) })
	await("a verdict", shows("pass"))
	if cut := b.texts(`[document.body, ...document.querySelectorAll("img, dl, .note")]
		.filter(e => e.getBoundingClientRect().right > 390 || e.scrollWidth > e.clientWidth + 1).map(e => e.tagName)`); len(cut) > 0 {
		t.Errorf("these are cut off: %q", cut)
	}
	check(t, run.Process.Signal(os.Interrupt))
	await("the interruption", shows("interrupted"))
	if faults := b.noted(); faults != "" {
		t.Error(faults)
	}
	check(t, server.Process.Kill())
	await("that the server is gone", shows("out of date"))
}
