// Package figure draws estimates with their intervals as SVG, PDF, EPS and PNG. It
// knows how a figure looks; what goes into one is decided by its callers.
package figure

import (
	"cmp"
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Figure is one chart.
type Figure struct {
	Title  string
	X, Y   Axis
	Bars   bool // needs X.Categories
	Series []Series
	Keys   []Key     // the legend; the keys to hollow markers, bounds and limits add themselves
	Limits []float64 // required values of Y, or of a heat map's Z

	Map           *HeatMap // in place of Series
	NoLegend      bool
	Scatter       bool    // each point shows its own intervals, and there are no bands
	Width, Height float64 // in inches. The default height leaves room for the legend
}

// Series is a curve, or with categories a set of bars or dots.
type Series struct {
	Style  Style
	Points []Point // by rising X
}

// Point is an estimate Y in [Low, High]. A NaN Y leaves a gap in the curve, and
// an infinite Low or High runs off the figure.
type Point struct {
	X, Y, Low, High float64
	Kind            Kind
	Across          *[2]float64 // the interval of X, if it has one
	Label           string      // stands beside it
}

// Kind says how far a point can be trusted.
type Kind int

// The kinds of point.
const (
	Converged   Kind = iota // a filled marker
	Unconverged             // a hollow marker
	AtMost                  // an arrow down from Y
	AtLeast                 // an arrow up from Y
)

func (p Point) isBound() bool { return p.Kind == AtMost || p.Kind == AtLeast }

const (
	usualWidth = 5.5 * vg.Inch
	margin     = vg.Length(8)
)

// textSizes are in points.
type textSizes struct{ ticks, labels, title vg.Length }

var (
	frameLine = draw.LineStyle{Color: color.Gray{0x30}, Width: 0.6}
	gridLine  = draw.LineStyle{Color: color.Gray{0xe4}, Width: 0.4}
	limitLine = draw.LineStyle{Color: color.Gray{0x60}, Width: 0.8, Dashes: []vg.Length{1, 1.5}}
)

// layout is a figure made ready to draw, on any number of canvases.
type layout struct {
	Figure
	x, y, z scale
	legend  legend
	width   vg.Length
	sizes   textSizes
	title   string // in lines that fit
}

func (f Figure) layout() *layout {
	const column = 4.5 * vg.Inch // a narrower figure is set in a journal's 8 points
	l := &layout{Figure: f, width: cmp.Or(vg.Length(f.Width)*vg.Inch, usualWidth), sizes: textSizes{9, 10, 11}}
	xLabels, yLabels := 7, 6
	if l.width < column {
		l.sizes, xLabels, yLabels = textSizes{8, 8, 8}, 4, 4
	}
	// A bar's length means something only from a base of zero, or from one that was asked for.
	l.Bars = f.Bars && (f.Y.Min != nil || !f.Y.Log && f.Y.Unit != "dBm" && f.yExtent().low >= 0)
	l.x, l.y = f.X.scale(f.xExtent(), false, xLabels), f.Y.scale(f.yExtent(), l.Bars, yLabels)
	if f.Map != nil {
		l.z = f.Map.Z.scale(f.Map.colouredExtent(), false, yLabels-1)
		l.x.thinCategories(xLabels + 3)
		l.y.thinCategories(2 * yLabels)
	}
	room := l.width - 3*margin
	if f.Map != nil {
		room -= colourBarRoom
	}
	l.title = wrap(f.Title, l.titleText(), room)
	l.legend = newLegend(l)
	return l
}

func (l *layout) titleText() text.Style { return lettering(l.sizes.title, draw.XCenter, draw.YTop) }

func (l *layout) chartHeight() vg.Length {
	if l.Height > 0 {
		return vg.Length(l.Height)*vg.Inch - l.legend.height()
	}
	return max(l.width*3.5/5.5, min(l.width*0.72, 2.5*vg.Inch)) + l.sizes.title*vg.Length(strings.Count(l.title, "\n"))
}

func (l *layout) height() vg.Length { return l.chartHeight() + l.legend.height() }

func (l *layout) draw(canvas vg.CanvasSizer) {
	c := draw.Crop(draw.New(canvas), margin, -margin-4, margin, -margin)
	l.legend.draw(c)
	if l.Map != nil {
		c.Max.X -= colourBarRoom
	}
	p := plot.New()
	p.BackgroundColor = nil
	p.Title.Text, p.Title.TextStyle, p.Title.Padding = l.title, l.titleText(), 5
	l.x.configure(&p.X, lettering(l.sizes.ticks, draw.XCenter, draw.YTop-0.15), l.sizes.labels, c.Size().X-55)
	l.y.configure(&p.Y, lettering(l.sizes.ticks, draw.XRight, draw.YCenter-0.06), l.sizes.labels, l.chartHeight()-45-p.Title.TextStyle.Height(l.title))
	p.Add(l)
	p.Draw(draw.Crop(c, 0, 0, l.legend.height(), 0))
}

// Plot draws the area between the axes; it makes a layout a [plot.Plotter].
func (l *layout) Plot(c draw.Canvas, _ *plot.Plot) {
	a := area{c, l}
	switch a.grid(); {
	case l.Map != nil:
		a.heatMap()
	case len(l.X.Categories) > 0:
		a.groups()
	default:
		a.curves()
	}
	for _, limit := range l.Limits {
		if at := a.at(0, limit); a.ContainsY(at.Y) && l.Map == nil {
			c.StrokeLine2(limitLine, c.Min.X, at.Y, c.Max.X, at.Y)
		}
	}
	c.SetLineStyle(frameLine)
	c.Stroke(c.Path())
}

// area is the canvas between the axes.
type area struct {
	draw.Canvas
	*layout
}

func (a area) at(x, y float64) vg.Point {
	return vg.Point{X: a.X(a.x.share(x)), Y: a.Y(a.y.share(y))}
}

func (a area) grid() {
	for _, t := range a.y.ticks {
		if y := a.Y(a.y.shareOfPosition(t.Value)); !t.IsMinor() {
			a.StrokeLine2(gridLine, a.Min.X, y, a.Max.X, y)
		}
	}
	for _, t := range a.x.ticks {
		if x := a.X(a.x.shareOfPosition(t.Value)); !t.IsMinor() && len(a.x.Categories) == 0 {
			a.StrokeLine2(gridLine, x, a.Min.Y, x, a.Max.Y)
		}
	}
}

// drawable reports whether p has a place on the axes, in view or not.
func (f Figure) drawable(p Point) bool { return finite(f.X.position(p.X)) && finite(f.Y.position(p.Y)) }

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func (f Figure) eachDrawable(visit func(Point)) {
	for _, s := range f.Series {
		for _, p := range s.Points {
			if f.drawable(p) {
				visit(p)
			}
		}
	}
}

// Empty reports whether the figure has no point to draw.
func (f Figure) Empty() bool { return f.xExtent().empty() && (f.Map == nil || f.Map.extent().empty()) }

// direction is the way that a bound's arrow points.
func (p Point) direction() float64 {
	if p.Kind == AtMost {
		return -1
	}
	return 1
}

// CompareX orders points as a series needs them.
func CompareX(a, b Point) int { return cmp.Compare(a.X, b.X) }
