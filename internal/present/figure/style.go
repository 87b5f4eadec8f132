package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Style is the look of a series. The scheme decides colour and marker, the same
// in every figure, and the marker alone tells schemes apart in greyscale.
// Whatever else differs between series is a variant, told by dash and shade.
type Style struct {
	HARQ     string // as in a sweep file; empty for a legend's grey sample of a variant
	Access   string
	Variant  int // from 0 to Variants − 1
	Variants int
	Shaded   bool // variants differ in shade as well as dash
	Coloured bool // the figure has one scheme, so its variants take colours and markers of their own
	LineOnly bool
	DotsOnly bool
}

// MaxVariants is how many variants can be told apart.
const MaxVariants = len(dashes)

var dashes = [...][]vg.Length{nil, {5, 2.5}, {1.3, 1.8}, {6, 2, 1.3, 2}, {11, 3}, {6, 2, 1.3, 2, 1.3, 2}}

type scheme struct {
	harq   string
	access string
}

type look struct {
	colour color.NRGBA
	marker []vg.Point
}

// looks draws on the colour-blind safe palettes of Okabe and Ito and of Paul
// Tol. Schemes that share a HARQ or access mode also differ in lightness.
var looks = map[scheme]look{
	{"cc", "oma"}:            {rgb(0xd55e00), star(12, 0.95, 0.95, 0)}, // circle
	{"cc", "pc_noma"}:        {rgb(0x004488), polygon(4, 1.2, 45)},     // square
	{"cc", "rc_noma"}:        {rgb(0x3fb5a0), polygon(3, 1.3, 90)},     // triangle
	{"ir", "oma"}:            {rgb(0x882255), polygon(4, 1.2, 0)},      // diamond
	{"ir", "pc_noma"}:        {rgb(0x56a8e9), cross(0)},                // plus
	{"ir", "rc_noma"}:        {rgb(0x117733), polygon(3, 1.3, 0)},      // right-pointing triangle
	{"cc", "grant_free"}:     {rgb(0x0072b2), polygon(3, 1.3, 270)},    // downward triangle
	{"ir", "grant_free"}:     {rgb(0x999933), polygon(5, 1.15, 90)},    // pentagon
	{"finite_ir", "oma"}:     {rgb(0xe69f00), star(5, 1.45, 0.68, 90)}, // star
	{"finite_ir", "pc_noma"}: {rgb(0x8f5fd0), cross(45)},               // cross
	{"finite_ir", "rc_noma"}: {rgb(0x222222), polygon(3, 1.3, 180)},    // left-pointing triangle
}

var variantLooks = [MaxVariants]scheme{{"cc", "oma"}, {"cc", "pc_noma"}, {"cc", "rc_noma"}, {"ir", "oma"}, {"ir", "pc_noma"}, {"finite_ir", "rc_noma"}}

var neutral = look{rgb(0x555555), star(12, 0.95, 0.95, 0)}

func (s Style) look() look {
	if s.HARQ != "" && s.Coloured {
		return looks[variantLooks[s.Variant%MaxVariants]]
	}
	if l, ok := looks[scheme{s.HARQ, s.Access}]; ok {
		return l
	}
	return neutral
}

// shade is the scheme's colour, from dark for the first variant to light for the last.
func (s Style) shade() color.NRGBA {
	c := s.look().colour
	if !s.Shaded || s.Variants < 2 {
		return c
	}
	share := float64(s.Variant) / float64(s.Variants-1)
	towards, amount := 255.0, 0.55*share
	if s.Variants > 2 {
		amount = 0.9*share - 0.35
	}
	if amount < 0 {
		towards, amount = 0, -amount
	}
	mix := func(v uint8) uint8 { return uint8(float64(v) + amount*(towards-float64(v))) }
	return color.NRGBA{mix(c.R), mix(c.G), mix(c.B), 0xff}
}

func (s Style) line() draw.LineStyle {
	return draw.LineStyle{Color: s.shade(), Width: 1.25, Dashes: dashes[s.Variant%MaxVariants]}
}

func (s Style) tint(alpha uint8) color.NRGBA {
	c := s.shade()
	c.A = alpha
	return c
}

const markerRadius = 2.7

// mark draws the scheme's marker, and a bound's arrow.
func (s Style) mark(c draw.Canvas, at vg.Point, kind Kind, colour color.Color) {
	outline := draw.LineStyle{Color: colour, Width: 0.8}
	if p := (Point{Kind: kind}); p.isBound() {
		way := vg.Length(p.direction())
		tip := vg.Point{X: at.X, Y: at.Y + 12*way}
		c.StrokeLine2(outline, at.X, at.Y, tip.X, tip.Y-2*way)
		c.FillPolygon(colour, []vg.Point{tip, {X: tip.X - 1.9, Y: tip.Y - 4.5*way}, {X: tip.X + 1.9, Y: tip.Y - 4.5*way}})
	}
	var path vg.Path
	for i, corner := range s.look().marker {
		if corner = at.Add(corner.Scale(markerRadius)); i == 0 {
			path.Move(corner)
		} else {
			path.Line(corner)
		}
	}
	path.Close()
	if c.SetColor(colour); kind == Unconverged {
		c.SetColor(color.White)
	}
	c.Fill(path)
	c.SetLineStyle(outline)
	c.Stroke(path)
}

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 0xff}
}

func polar(radius, degrees float64) vg.Point {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return vg.Point{X: vg.Length(radius * cos), Y: vg.Length(radius * sin)}
}

func polygon(corners int, radius, turn float64) []vg.Point {
	return star(corners, radius, radius*math.Cos(math.Pi/float64(corners)), turn)
}

func star(tips int, outer, inner, turn float64) []vg.Point {
	var corners []vg.Point
	for i := range tips {
		angle := turn + 360*float64(i)/float64(tips)
		corners = append(corners, polar(outer, angle), polar(inner, angle+180/float64(tips)))
	}
	return corners
}

func cross(turn float64) []vg.Point {
	var corners []vg.Point
	for arm := turn; arm < turn+360; arm += 90 {
		corners = append(corners, polar(1.25, arm-19), polar(1.25, arm+19), polar(0.575, arm+45))
	}
	return corners
}
