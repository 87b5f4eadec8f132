package acceptance

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// A tab shows one local page, and notes console messages, dialogs and requests
// for anything else.
type tab struct {
	t      *testing.T
	ctx    context.Context
	url    string
	mu     sync.Mutex
	faults []string
}

func open(t *testing.T, path string) *tab { return visit(t, "file://"+path) }

func visit(t *testing.T, url string) *tab {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(need(t, "chromium", "chromium")), chromedp.WindowSize(1800, 1000),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium does not start as root with it
	}
	ctx, stopClock := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(stopClock)
	ctx, closeBrowser := chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(closeBrowser)
	b := &tab{t: t, url: url}
	ctx, closeTab := chromedp.NewContext(ctx, chromedp.WithListener(b.note))
	t.Cleanup(closeTab)
	b.ctx = ctx
	b.do(chromedp.Navigate(b.url))
	return b
}

func (b *tab) note(event any) {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch e := event.(type) {
	case *runtime.EventExceptionThrown:
		b.faults = append(b.faults, "exception: "+e.ExceptionDetails.Text)
	case *runtime.EventConsoleAPICalled:
		b.faults = append(b.faults, fmt.Sprint("console.", e.Type))
	case *log.EventEntryAdded:
		b.faults = append(b.faults, "log: "+e.Entry.Text)
	case *page.EventJavascriptDialogOpening:
		b.faults = append(b.faults, "dialog: "+e.Message)
	case *network.EventRequestWillBeSent:
		if url := e.Request.URL; url != b.url && !strings.HasPrefix(url, "data:") && !strings.HasPrefix(url, strings.Replace(b.url, "?", "update?", 1)) {
			b.faults = append(b.faults, "request: "+url)
		}
	}
}

func (b *tab) noted() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return strings.Join(b.faults, "\n")
}

func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	check(b.t, chromedp.Do(b.ctx, steps...))
}

func (b *tab) texts(expression string) []string {
	b.t.Helper()
	texts, err := chromedp.Run(b.ctx, chromedp.Evaluate[[]string](expression))
	check(b.t, err)
	return texts
}

// cells selects the n-th cells of the table's head or body, n being that of a column.
func (b *tab) cells(part, name string) string {
	heads := b.texts(`[...document.querySelectorAll("#table th")].map(e => e.textContent)`)
	return fmt.Sprintf("#table %s tr > :nth-child(%d)", part, 1+slices.Index(heads, name))
}

func (b *tab) column(name string) []string {
	return b.texts(fmt.Sprintf(`[...document.querySelectorAll(%q)].map(e => e.textContent)`, b.cells("tbody", name)))
}

func (b *tab) sortBy(name string) {
	b.do(chromedp.Click(chromedp.CSS(b.cells("thead", name) + " button")))
}

// numbers reads a column, whose empty cells must all be at the end.
func (b *tab) numbers(name string) (numbers []float64) {
	b.t.Helper()
	for text := range strings.SplitSeq(strings.TrimRight(strings.Join(b.column(name), "\n"), "\n"), "\n") {
		x, err := strconv.ParseFloat(strings.TrimPrefix(text, "< "), 64)
		check(b.t, err)
		numbers = append(numbers, x)
	}
	return numbers
}

func TestTheReportSortsAndFiltersOffline(t *testing.T) {
	// Alone in a folder, the page can lean on no other file.
	alone := filepath.Join(t.TempDir(), "report.html")
	dir := varied(t)
	check(t, os.WriteFile(alone, read(t, dir, "report.html"), 0o666))
	b := open(t, alone)

	if drawn := b.texts(`[...document.images].filter(i => i.naturalWidth > 0).map(i => i.alt)`); len(drawn) != len(matches(t, dir, "figures", "*.svg")) {
		t.Errorf("the page shows only %q", drawn)
	}
	if heads := b.texts(`[...document.querySelectorAll("h2")].map(e => e.textContent)`); !slices.Contains(heads, "</script><img src=x onerror=alert(1)>") {
		t.Errorf("a sweep's name did not stay text: %q", heads)
	}
	rows := len(b.column("sweep"))
	if stored := strings.Count(string(read(t, dir, "results.csv")), "\n") - 1; rows != stored {
		t.Errorf("the table has %d rows, results.csv %d", rows, stored)
	}

	for _, name := range []string{"load", "estimate"} {
		b.sortBy(name)
		rising := b.numbers(name)
		b.sortBy(name)
		falling := b.numbers(name)
		slices.Reverse(falling)
		if !slices.IsSorted(rising) || !slices.Equal(rising, falling) || rising[0] == rising[len(rising)-1] {
			t.Errorf("%s: one click gives %v, and two the reverse of %v", name, rising, falling)
		}
	}

	b.do(chromedp.SendKeys(chromedp.CSS("#filter"), "Finite load >= 8 metric=power_dbm"))
	b.sortBy("load")
	if loads, modes := b.column("load"), b.column("harq"); !slices.Equal(loads, []string{"8", "10"}) || modes[0] != "finite_ir" {
		t.Errorf("the filter leaves loads %q of %q", loads, modes)
	}
	b.do(chromedp.Navigate(b.url), chromedp.SetValue(chromedp.CSS("#metric"), "mean_delay"))
	if metrics := b.column("metric"); !slices.Equal(slices.Compact(metrics), []string{"mean_delay"}) {
		t.Errorf("choosing a metric leaves %q", metrics)
	}

	if faults := b.noted(); faults != "" {
		t.Error(faults)
	}
}

func TestAFaultyPageIsCaught(t *testing.T) {
	path := filepath.Join(t.TempDir(), "faulty.html")
	check(t, os.WriteFile(path, []byte(`<img src="missing.png"><script>console.error(1); undefinedName()</script>`), 0o666))
	faults := open(t, path).noted()
	for _, want := range []string{"request: ", "console.error", "exception: "} {
		if !strings.Contains(faults, want) {
			t.Errorf("%q is not among:\n%s", want, faults)
		}
	}
}

func TestTheReportFitsAPhoneAndALaptop(t *testing.T) {
	b := open(t, filepath.Join(varied(t), "report.html"))
	for _, width := range []int64{390, 1280} {
		b.do(chromedp.EmulateViewport(width, 800))
		cut := b.texts(`[document.body, ...document.querySelectorAll("img, .note, #table td:last-child")]
			.filter(e => e.getBoundingClientRect().right > ` + fmt.Sprint(width) + ` || e.scrollWidth > e.clientWidth + 1).map(e => e.tagName + e.textContent.slice(0, 60))`)
		if warnings := b.texts(`[...document.querySelectorAll("#table td:last-child")].map(e => e.textContent).filter(Boolean)`); len(cut) > 0 || len(warnings) == 0 {
			t.Errorf("at %d pixels, of %d warnings, these are cut off: %.500q", width, len(warnings), cut)
		}
	}
}
