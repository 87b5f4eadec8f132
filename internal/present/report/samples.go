package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/present/figure"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/sweep"
)

// drawnPoint is a point, or a comparison with its ratios in place of estimates.
type drawnPoint struct {
	*findings.Point
	campaign, against, class string
}

// points takes a point that several sweeps share from the first of them.
func (all sources) points(ratios bool) (points []drawnPoint) {
	for _, s := range all {
		earlier, interrupted := map[string]bool{}, map[string]estimate.StopReason{}
		for _, p := range points {
			earlier[p.campaign+p.ID+p.Scenario.Policy.Name+p.Scenario.Label] = true
		}
		add := func(p *findings.Point, against string) {
			if !earlier[s.campaign+p.ID+p.Scenario.Policy.Name+p.Scenario.Label] && p.Stop != findings.StopSuperseded {
				points = append(points, drawnPoint{Point: p, campaign: s.campaign, against: against})
			}
		}
		for i, p := range s.Points {
			if !ratios {
				add(&s.Points[i], "")
			} else if p.Interrupted() {
				interrupted[p.ID] = p.Stop
			}
		}
		for _, c := range s.Comparisons {
			if summary := (estimate.Summary{Estimates: c.Ratios, Stop: cmp.Or(interrupted[c.ID], interrupted[c.BaselineID])}); ratios {
				add(&findings.Point{ID: c.ID, Scenario: c.Scenario, Summary: summary}, c.Against)
			}
		}
	}
	return points
}

// byClass puts in place of each point with classes those that a plot asks for, if they have its metrics.
func byClass(points []drawnPoint, plot sweep.Plot, metrics []metric.Metric) (parts []drawnPoint) {
	if slices.ContainsFunc(metrics, func(m metric.Metric) bool { return !m.HasClasses() }) {
		return points
	}
	for _, p := range points {
		names := p.ClassNames()
		if names == nil || slices.Contains(plot.Classes, sweep.AllClasses) && !slices.Contains(names, sweep.AllClasses) {
			whole := p
			if names != nil && len(plot.Classes) > 1 {
				whole.class = "all classes"
			}
			parts = append(parts, whole)
		}
		for _, class := range names {
			if plot.Classes == nil || slices.Contains(plot.Classes, class) {
				parts = append(parts, drawnPoint{p.OfClass(class), p.campaign, p.against, class})
			}
		}
	}
	return parts
}

// placeByRank turns the samples of addEstimates into their distribution over the layouts.
func (k *sketch) placeByRank() {
	k.X, k.placed, k.Bars, k.Limits = k.Y, true, false, nil
	k.Y, k.X.Min, k.X.Max = figure.Axis{Label: "Share of layouts at or under it", Min: new(0.0), Max: new(1.0)}, nil, nil
	others := slices.DeleteFunc(slices.Clone(k.axes), func(p parameter.Parameter) bool { return p.Name == k.x.Name })
	all := slices.DeleteFunc(k.samples, func(s sample) bool { return math.IsNaN(s.point.Y) })
	k.samples = nil
	for _, curve := range groupBy(all, func(s sample) string { return schemeOf(s.scenario).label(" ") + variantLabel(others, s) }) {
		slices.SortStableFunc(curve.samples, func(a, b sample) int { return cmp.Compare(a.point.Y, b.point.Y) })
		for i, s := range curve.samples {
			share, own := float64(i+1)/float64(len(curve.samples)), s.point
			if s.point = (figure.Point{X: own.Y, Y: share, Low: share, High: share, Kind: own.Kind, Across: &[2]float64{own.Low, own.High}}); own.Kind == figure.AtMost {
				s.point.Kind, s.point.Across = figure.Unconverged, &[2]float64{0, own.Y}
			}
			k.samples = append(k.samples, s)
		}
	}
	k.Scatter, k.Caption = true, k.X.Label+" over the layouts, each with its confidence interval."
}

func (k *sketch) addEstimates(points []drawnPoint, layers []string) {
	for _, p := range points {
		for j, name := range k.plot.Y {
			k.add(p, layers[j], estimatePoint(p.Point, p.Estimate(name)))
		}
	}
}

func (k *sketch) add(p drawnPoint, layer string, point figure.Point) {
	if math.IsNaN(point.Y) {
		k.note("Points without a value are left out.")
	} else if k.Y.Log && point.Y <= 0 || k.X.Log && !k.placed && k.x.Get(&p.Scenario).Number <= 0 && isNumeric(k.x) {
		k.note("Zeros have no place on a logarithmic axis and are left out.")
	} else if point.Y < valueOr(k.plot.YMin, point.Y) || point.Y > valueOr(k.plot.YMax, point.Y) {
		k.note("Some points lie beyond the axis.")
	}
	k.samples = append(k.samples, sample{scenario: &p.Scenario, layer: joinLabels(p.class, layer, p.campaign), point: point})
}

// placeByMetric gives the samples of addEstimates their X.
func (k *sketch) placeByMetric(points []drawnPoint, x metric.Metric) {
	k.runAlongAxes()
	k.X, k.placed, k.Scatter, k.Bars = metricAxis(x), true, true, false
	if k.plot.Ratio && len(points) > 0 {
		k.X = ratioAxis(k.X, x, points[0].against)
	}
	k.X.Log = k.X.Log || k.plot.LogX
	for i := range k.samples {
		s, p := &k.samples[i], points[i/len(k.plot.Y)]
		across := estimatePoint(p.Point, p.Estimate(x.Name))
		if across.Kind == figure.AtMost {
			k.note("Where %s is only bounded, the point is hollow and lies at the bound.", x.Name)
			across.High = across.Y
		}
		s.point.X, s.point.Across = across.Y, &[2]float64{across.Low, across.High}
		if s.point.Kind == figure.Converged && across.Kind != figure.Converged {
			s.point.Kind = figure.Unconverged
		}
	}
}

// runAlongAxes lets each policy's curves run along the longest numeric axis that it has.
func (k *sketch) runAlongAxes() {
	numeric := slices.DeleteFunc(slices.Clone(k.axes), func(p parameter.Parameter) bool { return !isNumeric(p) })
	along := map[string]parameter.Parameter{}
	var names []string
	for _, policy := range groupBy(k.samples, func(s sample) string { return s.scenario.Policy.Name }) {
		x, _ := defaultX(numeric, policy.samples)
		if along[policy.label] = x; x.Name != schemeAxis.Name && !slices.Contains(names, x.Name) {
			names = append(names, x.Name)
		}
	}
	for i, s := range k.samples {
		x := along[s.scenario.Policy.Name]
		k.samples[i].runsAlong, k.samples[i].along = x.Name, x.Get(s.scenario).Number
	}
	if names != nil {
		k.note("Each curve runs along %s.", strings.Join(names, " or "))
	}
}

var keyAxes = map[string]figure.Axis{
	"distance": {Label: "Distance", Unit: "m"}, "pathloss_db": {Label: "Path loss", Unit: "dB"}, "user": {Label: "User", Integer: true},
	"within": {Label: "Time allowed", Unit: "phases", Integer: true}, "above_dbm": {Label: "Transmit power", Unit: "dBm"},
}

func (k *sketch) addTableRows(points []drawnPoint) {
	table := k.plot.Y[0]
	k.X, k.placed, k.Bars, k.dots = keyAxes[k.plot.X], true, false, table == metric.PerUser
	k.X.Log, k.Scatter = k.plot.LogX, k.dots
	inMilliseconds := table == metric.DelayTail && !slices.ContainsFunc(points, func(p drawnPoint) bool { return p.PhaseMS == 0 })
	if inMilliseconds {
		k.X.Unit, k.X.Integer = "ms", false
	}
	for _, p := range points {
		places := map[int]float64{} // of users, whose own rows come before their losses
		for _, row := range p.Tables {
			x, placed := places[row.Key]
			switch {
			case row.Table != table:
			case row.Metric == k.plot.X && row.Value == nil: // a measured path loss has no distance
				places[row.Key] = math.NaN()
			case row.Metric == k.plot.X:
				places[row.Key] = *row.Value
			case (row.Metric == table || row.Metric == metric.PacketLoss) && row.Method != estimate.MethodImpossible:
				point := estimatePoint(p.Point, row.Estimate)
				if point.X = float64(row.Key); placed {
					point.X = x
				} else if inMilliseconds {
					point.X = *results.Milliseconds(p.Point, row.Key)
				}
				k.add(p, "", point)
			}
		}
	}
}

func estimatePoint(p *findings.Point, e estimate.Estimate) figure.Point {
	if findings.IsBound(e) {
		return figure.Point{Y: *e.Upper, Kind: figure.AtMost}
	}
	if e.Value == nil && e.Lower != nil && e.Metric == metric.YearsBetweenFailures {
		return figure.Point{Y: *e.Lower, Kind: figure.AtLeast}
	}
	point := figure.Point{Y: valueOr(e.Value, math.NaN()), Low: valueOr(e.Lower, math.Inf(-1)), High: valueOr(e.Upper, math.Inf(1))}
	if !p.Converged(e) {
		point.Kind = figure.Unconverged
	}
	return point
}

func valueOr(x *float64, otherwise float64) float64 {
	if x == nil {
		return otherwise
	}
	return *x
}
