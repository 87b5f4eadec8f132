package figure

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

var ccOMA = Style{HARQ: "cc", Access: "oma"}

// textsOf checks that the figure's SVG is well formed, and returns its texts.
func textsOf(t *testing.T, f Figure) []string {
	t.Helper()
	var svg bytes.Buffer
	if err := f.layout().svg(&svg); err != nil {
		t.Fatal(err)
	}
	if text := svg.String(); strings.Contains(text, "NaN") || strings.Contains(text, "Inf") {
		t.Fatalf("a coordinate is not finite in %+v", f)
	}
	var texts []string
	for decoder := xml.NewDecoder(&svg); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil {
			t.Fatal(err)
		}
		if data, ok := token.(xml.CharData); ok && len(bytes.TrimSpace(data)) > 0 {
			texts = append(texts, string(data))
		}
	}
}

func TestSaveWritesEveryFormat(t *testing.T) {
	stem := filepath.Join(t.TempDir(), "f")
	f := Figure{Title: "é ε 日本", Series: []Series{{ccOMA, []Point{{1, 2, 1, 3, Converged, nil, ""}, {2, 3, 2, 4, Converged, nil, ""}}}}}
	if _, err := f.Save(stem); err != nil {
		t.Fatal(err)
	}
	var data []byte
	for i, magic := range []string{"<?xml", "%PDF-", "%!PS-Adobe-3.0 EPSF", "\x89PNG"} {
		if data, _ = os.ReadFile(stem + Extensions[i]); !bytes.HasPrefix(data, []byte(magic)) {
			t.Fatalf("the %s file does not start with %q", Extensions[i], magic)
		}
	}
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	// The band runs through the middle of the picture.
	size := picture.Bounds().Size()
	if r, _, b, _ := picture.At(size.X/2, size.Y/2).RGBA(); r <= b {
		t.Error("the middle of the PNG lacks the scheme's colour")
	}
}

func TestACurveOfBoundsIsDrawnAndExplained(t *testing.T) {
	f := Figure{Y: Axis{Log: true}, Series: []Series{{ccOMA, []Point{{X: 1, Y: 3e-8, Kind: AtMost}, {X: 2, Y: 3e-8, Kind: AtMost}}}}}
	texts := textsOf(t, f)
	if share := f.layout().y.share(3e-8); share < 0.2 || share > 0.95 {
		t.Errorf("the bounds lie at %.2f of the axis, with no room for arrows", share)
	}
	if !slices.Contains(texts, "Upper bound") || slices.Contains(texts, "Not converged") || !slices.Contains(texts, "−8") {
		t.Errorf("texts: %q", texts)
	}
}

func TestUsersTextStaysText(t *testing.T) {
	texts := textsOf(t, Figure{Title: "<text <script>\x01\x00&", Keys: []Key{{strings.Repeat("long ", 999), ccOMA}}})
	if !slices.Contains(texts, `<text <script>\x01\x00&`) || !strings.HasSuffix(texts[0], "…") {
		t.Errorf("texts: %q", texts)
	}
}

func TestEverySchemeAndVariantLooksDifferentWithoutColour(t *testing.T) {
	markers, lines := map[string]bool{}, map[string]bool{}
	for _, l := range looks {
		markers[fmt.Sprint(l.marker)] = true
	}
	for variant := range MaxVariants {
		lines[fmt.Sprint(Style{Variant: variant}.line().Dashes)] = true
	}
	if len(markers) != len(looks) || len(lines) != MaxVariants {
		t.Errorf("%d markers and %d dashes", len(markers), len(lines))
	}
}

func TestEveryRangeGetsAFewDistinctLabels(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		low := math.Pow(10, 30*random.Float64()-20)
		high := low * (1 + math.Pow(10, 20*random.Float64()-6))
		axis := Axis{Log: random.IntN(2) == 0}
		var labels []string
		for _, tick := range axis.scale(extent{axis.position(low), axis.position(high)}, false, 6).ticks {
			if slices.Contains(labels, tick.Label) {
				t.Fatalf("%g to %g, %+v: %q twice", low, high, axis, tick.Label)
			} else if !tick.IsMinor() {
				labels = append(labels, tick.Label)
			}
		}
		if len(labels) < 2 || len(labels) > 13 {
			t.Fatalf("%g to %g, %+v: %q", low, high, axis, labels)
		}
	}
}

func TestAwkwardValuesStillDraw(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	values := []float64{0, -1, 1, 1 + 1e-15, 1e-300, 1e-12, 1e30, math.Inf(1), math.Inf(-1)}
	value := func() float64 { return values[random.IntN(len(values))] }
	end := func() *float64 { return []*float64{nil, nil, new(value())}[random.IntN(3)] }
	for range 300 {
		f := Figure{Y: Axis{Log: random.IntN(2) == 0, Min: end(), Max: end()}, Limits: []float64{value()}}
		if f.Bars = random.IntN(3) == 0; f.Bars {
			f.X.Categories = []string{"a", "b", "c"}
		} else {
			f.X.Log = random.IntN(2) == 0
		}
		series := Series{Style: ccOMA}
		for x := range random.IntN(4) {
			series.Points = append(series.Points, Point{float64(x), value(), value(), value(), Kind(random.IntN(4)), nil, ""})
		}
		f.Series = []Series{series}
		textsOf(t, f)
	}
}

func TestAColumnFigureHasItsWidthAndEightPointText(t *testing.T) {
	f := Figure{
		Title: "A title that is a good deal too long for one line of a narrow column in a journal", Width: 3.5, Keys: []Key{{"key", ccOMA}},
		X: Axis{Label: "x"}, Series: []Series{{ccOMA, []Point{{X: 1, Y: 2}, {X: 2, Y: 3}}}},
	}
	var svg strings.Builder
	if err := f.layout().svg(&svg); err != nil || !strings.Contains(svg.String(), `width="252pt"`) {
		t.Fatalf("%.300s (%v)", svg.String(), err)
	}
	if all, eight := strings.Count(svg.String(), "font-size:"), strings.Count(svg.String(), "font-size:8px"); all != eight || all == 0 {
		t.Errorf("%d of %d texts have 8 points", eight, all)
	}
	if texts := strings.Join(textsOf(t, f), " "); !strings.Contains(texts, f.Title) {
		t.Errorf("the title is cut: %s", texts)
	}
}

func TestBarsStandOnlyOnZero(t *testing.T) {
	for axis, want := range map[*Axis]bool{{}: true, {Unit: "dBm"}: false, {Log: true}: false, {Unit: "dBm", Min: new(0.0)}: true} {
		f := Figure{Bars: true, X: Axis{Categories: []string{"a"}}, Y: *axis, Series: []Series{{ccOMA, []Point{{Y: 2, Low: 1, High: 3}}}}}
		if l := f.layout(); l.Bars != want || want && l.y.low != 0 {
			t.Errorf("%+v: bars %v from %g", axis, l.Bars, l.y.low)
		}
	}
}

func TestTheContourLiesWhereTheLimitIsCrossed(t *testing.T) {
	f := Figure{X: Axis{Categories: []string{"1", "2"}}, Y: Axis{Categories: []string{"a", "b"}}, Limits: []float64{1e-5}, Map: &HeatMap{
		Z: Axis{Log: true}, Cells: [][]Point{{{Y: 1e-6}, {Y: 1e-6}}, {{Y: 1e-2}, {Y: 1e-2}}},
	}}
	a := area{draw.Canvas{Rectangle: vg.Rectangle{Max: vg.Point{X: 200, Y: 200}}}, f.layout()}
	var length vg.Length
	for _, segment := range a.contour(-5) {
		if length += max(segment[0].Y-segment[1].Y, segment[1].Y-segment[0].Y); math.Abs(float64(segment[0].X-75)) > 1e-9 {
			t.Errorf("the contour is at %v, not a quarter of the way between the centres", segment)
		}
	}
	if length != 200 || !slices.Contains(textsOf(t, f), "Requirement") {
		t.Errorf("its length is %v", length)
	}
}
