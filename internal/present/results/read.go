package results

import (
	"errors"
	"io/fs"
	"path/filepath"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/model"
)

// Read returns the set that [Write] stored in dir. Without one, the error is
// [fs.ErrNotExist].
func Read(dir string) (findings.Set, error) {
	var s findings.Set
	if err := readParquet(filepath.Join(dir, pointsName+".parquet"), pointTable(s).columns, func(r record) error { return addEstimate(&s, r) }); err != nil {
		return findings.Set{}, err
	}
	err := readParquet(filepath.Join(dir, boundariesName+".parquet"), boundaryTable(s).columns, func(r record) error { return addBoundary(&s, r) })
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return findings.Set{}, err
	}
	return s, nil
}

func addEstimate(s *findings.Set, r record) error {
	name, id := r.text("sweep"), r.text("point_id")
	if n := len(s.Points); n == 0 || s.Points[n-1].ID != id || s.Points[n-1].Sweep != name {
		scenario, err := r.scenario()
		if err != nil {
			return err
		}
		s.Points = append(s.Points, findings.Point{Sweep: name, ID: id, Scenario: scenario, Summary: estimate.Summary{
			Estimates:  make([]estimate.Estimate, 0, len(metric.All)),
			Confidence: r.value("confidence").Double(),
			Phases:     r.value("phases").Int64(),
			Packets:    r.value("packets").Int64(),
			Shards:     int(r.value("shards").Int64()),
			Stop:       estimate.StopReason(r.text("stop_reason")),
		}})
	}
	e := estimate.Estimate{
		Metric: r.text("metric"), Method: r.text("method"),
		Value: r.number("estimate"), Lower: r.number("lower"), Upper: r.number("upper"), StdError: r.number("std_error"),
		Verdict: estimate.Verdict(r.text("verdict")), Warning: r.text("warning"),
	}
	p := &s.Points[len(s.Points)-1]
	p.Estimates = append(p.Estimates, e)
	if severity[e.Verdict] > severity[p.Verdict] {
		p.Verdict = e.Verdict
	}
	return nil
}

// severity orders verdicts: a point's is the worst of its metrics'.
var severity = map[estimate.Verdict]int{estimate.Pass: 1, estimate.Undecided: 2, estimate.Fail: 3}

func addBoundary(s *findings.Set, r record) error {
	scenario, err := r.scenario()
	s.Boundaries = append(s.Boundaries, findings.Boundary{
		Sweep: r.text("sweep"), Scenario: scenario,
		Parameter: r.text("parameter"), Largest: r.text("goal") == "largest",
		Lower: r.number("lower"), Upper: r.number("upper"),
		Confidence: r.value("confidence").Double(), Outcome: r.text("outcome"), Probes: int(r.value("probes").Int64()),
	})
	return err
}

// scenario leaves a null parameter at its default.
func (r record) scenario() (model.Scenario, error) {
	s := model.Default()
	for _, p := range parameter.All {
		switch v := r.value(p.Name); {
		case v.IsNull():
		case p.Kind == parameter.Real:
			p.Set(&s, parameter.Value{Number: v.Double()})
		case p.Kind == parameter.Integer:
			p.Set(&s, parameter.Value{Number: float64(v.Int64())})
		default:
			if err := p.Parse(&s, r.text(p.Name)); err != nil {
				return s, err
			}
		}
	}
	return s, nil
}
