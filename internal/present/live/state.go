package live

import (
	"fmt"
	"html/template"
	"os"
	"path/filepath"
	"time"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/present/progress"
	"github.com/fivenines/fivenines/internal/present/report"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/internal/store/folder"
)

// now is where the campaign stands.
type now struct {
	Name, State string
	Fraction    float64
	Facts       [][2]string
	Workers     []folder.Worker // the first of them
	Best        []folder.Best
}

func (s *server) now() now {
	const mostWorkers = 50
	m, err := folder.ReadManifest(s.dir)
	if err != nil {
		return now{Name: filepath.Base(s.dir), State: "The folder cannot be read at present."}
	}
	running := folder.Running(s.dir)      // first, or a run that just ended would seem killed
	status, _ := folder.ReadStatus(s.dir) // there may be none yet
	n := now{Name: m.Name, State: progress.State(m, status, running), Fraction: status.Fraction, Best: status.Best}
	add := func(name, value string) { n.Facts = append(n.Facts, [2]string{name, value}) }
	add("Progress", fmt.Sprintf("%s: %d of %s ended", progress.Percent(status.Fraction), status.PointsEnded, results.Count(status.Points, "point")))
	if status.PointsFailed > 0 {
		add("Failed", results.Count(status.PointsFailed, "point"))
	}
	if running && status.State == folder.StateRunning {
		left, slots := "not known yet", 0
		if status.SecondsLeft > 0 {
			left = "about " + progress.Duration(status.SecondsLeft)
		}
		if add("Time left", left); status.StopsEarly() {
			add("Time limit", "in "+progress.Duration(status.SecondsToLimit))
		}
		for _, w := range status.Workers {
			if w.Trouble == "" && w.ModelVersion == m.ModelVersion {
				slots += w.Slots
			}
		}
		add("Workers", fmt.Sprintf("%d, with %s", len(status.Workers), results.Count(slots, "usable slot")))
		n.Workers = status.Workers[:min(len(status.Workers), mostWorkers)]
	}
	add("CPU time", progress.Duration(m.Cost.CPUSeconds))
	add("Results as of", m.Updated.Local().Format(time.DateTime))
	return n
}

// drawing is the tables and figures of one state of the results.
type drawing struct {
	Version string
	HTML    template.HTML
	goodFor time.Time
}

// drawing draws anew when the results have changed, but for at most a fifth of the time.
func (s *server) drawing() drawing {
	const thrift = 4
	s.mu.Lock()
	defer s.mu.Unlock()
	version := fmt.Sprint(folder.Running(s.dir))
	for _, name := range []string{"manifest.json", "results.parquet"} {
		if info, err := os.Stat(filepath.Join(s.dir, name)); err == nil {
			version += fmt.Sprint("-", info.ModTime().UnixNano())
		}
	}
	if began := time.Now(); version != s.drawn.Version && began.After(s.drawn.goodFor) {
		html, err := s.draw()
		if err != nil {
			html = template.HTML(`<p class="banner">` + template.HTMLEscapeString(plaintext.Terminal(err.Error())) + "</p>")
		}
		s.drawn = drawing{version, html, time.Now().Add(thrift * time.Since(began))}
	}
	return s.drawn
}

func (s *server) draw() (template.HTML, error) {
	c, err := report.Read(s.dir)
	if err != nil {
		return "", err
	}
	c.Sweeps, _ = folder.LoadCampaign(s.dir) // the estimates stand without it
	return report.Fragment(c)
}
