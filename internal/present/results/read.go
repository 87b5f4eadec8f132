package results

import (
	"errors"
	"io/fs"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/parameter"
)

// Read returns the set that [Write] stored in dir. Without one, the error is
// [fs.ErrNotExist].
func Read(dir string) (findings.Set, error) {
	var s reading
	for _, name := range TableNames {
		add := map[string]func(record) error{
			Estimates: s.addEstimate, Boundaries: s.addBoundary, Comparisons: s.addRatio, Evidence: s.addEvidence, Classes: s.addClassEstimate, Optima: s.addOptimum,
		}[name]
		if add == nil {
			add = func(r record) error { s.addTableRow(name, r); return nil }
		}
		err := readParquet(filepath.Join(dir, name+".parquet"), tableOf(findings.Set{}, name).columns, add)
		if err != nil && (name == Estimates || !errors.Is(err, fs.ErrNotExist)) {
			return findings.Set{}, err
		}
	}
	return s.Set, nil
}

type reading struct {
	findings.Set
	places map[pointKey]int // in Points
}

// pointKey has the labels too, since two names for one scenario or policy share an identity.
type pointKey struct{ sweep, id, labels string }

func (r record) key() pointKey {
	key := pointKey{r.text("sweep"), r.text("point_id"), r.text("policy") + " " + string(r.newer(parameter.Label.Name).ByteArray())}
	key.labels += " " + string(r.newer(parameter.Code.Name).ByteArray())
	for _, name := range r.settings {
		if value := r.value(name); !value.IsNull() {
			key.labels += " " + strings.TrimPrefix(name, settingPrefix) + "=" + strconv.FormatFloat(value.Double(), 'g', -1, 64)
		}
	}
	return key
}

func (r record) estimate() estimate.Estimate {
	return estimate.Estimate{
		Metric: r.text("metric"), Method: r.text("method"),
		Value: r.number("estimate"), Lower: r.number("lower"), Upper: r.number("upper"), StdError: r.number("std_error"),
		Verdict: estimate.Verdict(r.text("verdict")), Warning: r.text("warning"),
	}
}

func (s *reading) addEstimate(r record) error {
	e, key := r.estimate(), r.key()
	if last, known := s.places[key]; !known || last != len(s.Points)-1 || s.Points[last].Estimates[0].Metric == e.Metric {
		scenario, err := r.scenario()
		if err != nil {
			return err
		}
		if s.places == nil {
			s.places = map[pointKey]int{}
		}
		s.places[key] = len(s.Points)
		s.Points = append(s.Points, findings.Point{Sweep: key.sweep, ID: key.id, Scenario: scenario, Summary: estimate.Summary{
			Estimates:  make([]estimate.Estimate, 0, len(metric.All)),
			Confidence: r.value("confidence").Double(),
			Phases:     r.value("phases").Int64(),
			Packets:    r.value("packets").Int64(),
			Shards:     int(r.value("shards").Int64()),
			Method:     string(r.newer(shardMethod).ByteArray()),
			Stop:       estimate.StopReason(r.text("stop_reason")),
		}})
	}
	p := &s.Points[len(s.Points)-1]
	p.Estimates, p.Verdict = append(p.Estimates, e), estimate.Together(p.Verdict, e.Verdict)
	return nil
}

// addTableRow passes over a row whose point is not there: a kill can come between two files.
func (s *reading) addTableRow(table string, r record) {
	at, known := s.places[r.key()]
	if !known {
		return
	}
	p, row := &s.Points[at], estimate.TableRow{Table: table, Key: int(r.value(KeyName(table)).Int64()), Estimate: r.estimate()}
	if ms := r.number(millisecondsName); ms != nil && row.Key == 1 {
		p.PhaseMS = *ms
	}
	p.Tables, p.Verdict = append(p.Tables, row), estimate.Together(p.Verdict, row.Verdict)
}

func (s *reading) addRatio(r record) error {
	e := r.estimate()
	e.Class = string(r.newer(className).ByteArray())
	if n := len(s.Comparisons); n == 0 || e.Class == "" && s.Comparisons[n-1].Ratios[0].Metric == e.Metric {
		scenario, err := r.scenario()
		if err != nil {
			return err
		}
		s.Comparisons = append(s.Comparisons, findings.Comparison{
			Sweep: r.text("sweep"), ID: r.text("point_id"), BaselineID: r.text("baseline_id"), Against: r.text("against"),
			Scenario: scenario, Confidence: r.value("confidence").Double(),
		})
	}
	c := &s.Comparisons[len(s.Comparisons)-1]
	c.Ratios = append(c.Ratios, e)
	return nil
}

func (s *reading) addBoundary(r record) error {
	scenario, err := r.scenario()
	s.Boundaries = append(s.Boundaries, findings.Boundary{
		Sweep: r.text("sweep"), Scenario: scenario,
		Parameter: r.text("parameter"), Largest: r.text("goal") == "largest",
		Lower: r.number("lower"), Upper: r.number("upper"),
		Confidence: r.value("confidence").Double(), Outcome: r.text("outcome"), Probes: int(r.value("probes").Int64()),
	})
	return err
}
