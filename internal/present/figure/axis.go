package figure

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Axis describes one direction of a figure.
type Axis struct {
	Label      string
	Unit       string
	Remark     string // follows the unit
	Log        bool
	Integer    bool     // ticks only at whole numbers
	Min, Max   *float64 // nil leaves that end to the data
	Categories []string // if any, X is an index into them; one may have several lines
}

// position is the place of a value along the axis: itself or its logarithm.
func (a Axis) position(value float64) float64 {
	if a.Log {
		return math.Log10(max(value, 0))
	}
	return value
}

// scale is an axis with its range and ticks decided. The plot sees positions
// only, so that no value can upset a logarithm there.
type scale struct {
	Axis
	extent
	ticks []plot.Tick
}

func (a Axis) scale(data extent, bars bool, labels int) scale {
	if n := len(a.Categories); n > 0 {
		s := scale{Axis: a, extent: extent{-0.5, float64(n) - 0.5}}
		for i, name := range a.Categories {
			s.ticks = append(s.ticks, plot.Tick{Value: float64(i), Label: name})
		}
		return s
	}
	s := scale{Axis: a, extent: a.view(data, bars)}
	if a.Log {
		s.ticks = logTicks(s.extent)
	} else {
		s.ticks = linearTicks(s.extent, labels, a.Integer)
	}
	return s
}

// view returns the data's extent with a margin, or the ends that were asked for.
func (a Axis) view(data extent, bars bool) extent {
	if data.empty() {
		data = extent{0, 1}
	}
	pad := data.span() * 0.04
	if pad <= 1e-9*math.Abs(data.low) {
		pad = 0.5
		if !a.Log && !a.Integer && data.low != 0 {
			pad = math.Abs(data.low) * 0.05
		}
	}
	view := extent{data.low - pad, data.high + pad}
	if bars && !a.Log && data.low >= 0 {
		view = extent{0, view.high * 1.04}
	}
	if a.Min != nil && finite(a.position(*a.Min)) {
		view.low = a.position(*a.Min)
		view.high = max(view.high, view.low+pad)
	}
	if a.Max != nil && finite(a.position(*a.Max)) {
		view.high = a.position(*a.Max)
		if view.low >= view.high {
			view.low = view.high - pad
		}
	}
	if least := 1e-9 * math.Abs(view.low); view.span() <= least {
		view.high = view.low + least
	}
	return view
}

// share is how far along the axis a value lies: 0 to 1 if in view.
func (s scale) share(value float64) float64 { return s.shareOfPosition(s.position(value)) }

func (s scale) shareOfPosition(position float64) float64 {
	farOff := 100.0
	if math.IsInf(position, 0) {
		farOff = 0.05 // so that a band slopes off the edge, and does not fill the figure
	}
	return min(max((position-s.low)/s.span(), -farOff), 1+farOff)
}

func (s scale) configure(a *plot.Axis, tickText text.Style, labelSize, length vg.Length) {
	a.Min, a.Max, a.Padding = s.low, s.high, 0
	a.Width, a.Tick.LineStyle, a.Tick.Length = 0, frameLine, 4 // the frame is the axis line
	a.Label.TextStyle, a.Label.Padding = lettering(labelSize, draw.XCenter, draw.YBottom), 4
	a.Label.Text = wrap(s.title(), a.Label.TextStyle, length)
	ticks := s.ticks
	if len(s.Categories) > 0 && tickText.XAlign == draw.XCenter {
		ticks = fitCategories(ticks, &tickText, length)
	} else if len(s.Categories) > 0 {
		ticks = slices.Clone(ticks)
		for i := range ticks {
			ticks[i].Label = fit(ticks[i].Label, tickText, widestRowName)
		}
	} else {
		ticks = s.apart(tickText, length)
	}
	a.Tick.Label, a.Tick.Marker = tickText, plot.ConstantTicks(ticks)
}

const widestRowName = vg.Length(80)

// apart labels only every second tick, or every third and so on, where neighbours would touch.
func (s scale) apart(style text.Style, length vg.Length) []plot.Tick {
	const gap = 4
	size := func(t plot.Tick) vg.Length {
		if style.XAlign == draw.XCenter {
			return style.Width(t.Label)
		}
		return style.Font.Size - gap/2
	}
	var labelled []int
	for i, t := range s.ticks {
		if !t.IsMinor() {
			labelled = append(labelled, i)
		}
	}
	touch := func(stride int) bool {
		for i := stride; i < len(labelled); i += stride {
			if a, b := s.ticks[labelled[i-stride]], s.ticks[labelled[i]]; vg.Length((b.Value-a.Value)/s.span())*length < (size(a)+size(b))/2+gap {
				return true
			}
		}
		return false
	}
	ticks, stride := slices.Clone(s.ticks), 1
	for touch(stride) {
		stride++
	}
	for i, at := range labelled {
		if i%stride != 0 {
			ticks[at].Label = ""
		}
	}
	return ticks
}

func (a Axis) title() string {
	if a.Unit == "" {
		return a.Label + a.Remark
	}
	return a.Label + " (" + a.Unit + ")" + a.Remark
}

// thinCategories labels at most so many, evenly spaced.
func (s *scale) thinCategories(most int) {
	stride, all := (len(s.ticks)+most-1)/most, s.ticks
	s.ticks = nil
	for i := 0; i < len(all); i += stride {
		s.ticks = append(s.ticks, all[i])
	}
}

// fitCategories keeps neighbouring labels apart: by smaller type, then by turning them, then
// by shortening them.
func fitCategories(ticks []plot.Tick, style *text.Style, length vg.Length) []plot.Tick {
	const leastSize, longestTurned = 6, 64
	room := length/vg.Length(len(ticks)) - 3
	tooWide := func(t plot.Tick) bool { return style.Width(fitLines(t.Label, *style, length)) > room }
	for style.Font.Size > leastSize && slices.ContainsFunc(ticks, tooWide) {
		style.Font.Size -= 0.5
	}
	turned := slices.ContainsFunc(ticks, tooWide)
	fitted := make([]plot.Tick, len(ticks))
	for i, t := range ticks {
		if fitted[i] = (plot.Tick{Value: t.Value, Label: fitLines(t.Label, *style, room)}); turned {
			fitted[i].Label = fitName(strings.ReplaceAll(t.Label, "\n", " "), *style, longestTurned)
		}
	}
	if turned {
		style.Rotation, style.XAlign, style.YAlign = math.Pi/2, draw.XRight-0.05, draw.YCenter
	}
	return fitted
}
