// Package progress shows how long work is going: as a bar on a terminal, and as
// occasional plain lines elsewhere.
package progress

import (
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"
)

// Plain lines come after firstLine, then at doubling intervals up to rarestLines.
const (
	firstLine   = 5 * time.Second
	rarestLines = 5 * time.Minute
)

const barSteps = 1000

// Display is safe for concurrent use. What is written to it appears above the bar.
type Display struct {
	mu       sync.Mutex
	out      io.Writer
	terminal bool
	bars     *mpb.Progress // nil while no bar is shown
	bar      *mpb.Bar
	text     atomic.Pointer[string]

	now      func() time.Time
	lastLine time.Time
	interval time.Duration
}

// New returns a display on out.
func New(out io.Writer) *Display {
	file, isFile := out.(*os.File)
	return &Display{
		out: out, terminal: isFile && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb",
		now: time.Now, lastLine: time.Now(), interval: firstLine,
	}
}

// Show gives the fraction done, and a few words on it. It may be called often.
func (d *Display) Show(fraction float64, text string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	percent := Percent(fraction)
	if !d.terminal {
		if d.now().Sub(d.lastLine) >= d.interval {
			d.lastLine, d.interval = d.now(), min(2*d.interval, rarestLines)
			fmt.Fprintf(d.out, "%4s  %s\n", percent, text)
		}
		return
	}
	d.text.Store(new(fmt.Sprintf("%4s  %s", percent, text)))
	if d.bars == nil {
		d.bars = mpb.New(mpb.WithOutput(d.out))
		d.bar = d.bars.AddBar(barSteps, mpb.BarWidth(20),
			mpb.AppendDecorators(decor.Any(func(decor.Statistics) string { return *d.text.Load() })))
	}
	d.bar.SetCurrent(min(int64(fraction*barSteps), barSteps-1)) // a full bar could not go back
}

// Write prints whole lines.
func (d *Display) Write(lines []byte) (int, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.clear()
	return d.out.Write(lines)
}

// Clear removes the bar until the next Show.
func (d *Display) Clear() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.clear()
}

func (d *Display) clear() {
	if d.bars != nil {
		d.bar.Abort(true)
		d.bars.Wait()
		d.bars = nil
	}
}
