// Package estimates reads the results of a campaign as Go values.
package estimates

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/internal/store/folder"
	"github.com/fivenines/fivenines/model"
)

// Point is what one sweep found at one scenario.
type Point struct {
	Sweep, ID string
	Scenario  model.Scenario      // its Policy has only the name and the settings
	Stop      string              // as in the column stop_reason; "partial" if the run ended first
	Metrics   map[string]Estimate // by their names in results, such as "packet_loss", and a class's as "control.packet_loss"
}

// Estimate is a value with its confidence interval. A number that does not exist is NaN.
type Estimate struct {
	Value, Lower, Upper float64
	Verdict             string // "pass", "fail" or "undecided"; empty without a requirement
	Warning             string // with one, do not rely on the interval
}

// Read returns the points of the result folder dir, in the order of its sweep file.
func Read(dir string) ([]Point, error) {
	if _, err := folder.ReadManifest(dir); err != nil {
		return nil, err
	}
	set, err := results.Read(dir)
	points := make([]Point, len(set.Points))
	for i, p := range set.Points {
		points[i] = Point{p.Sweep, p.ID, p.Scenario, string(p.Stop), map[string]Estimate{}}
		for _, e := range slices.Concat(p.Estimates, p.Classes) {
			points[i].Metrics[e.Name()] = convert(e)
		}
	}
	return points, err
}

func convert(e estimate.Estimate) Estimate {
	number := func(x *float64) float64 {
		if x == nil {
			return math.NaN()
		}
		return *x
	}
	return Estimate{number(e.Value), number(e.Lower), number(e.Upper), string(e.Verdict), e.Warning}
}
