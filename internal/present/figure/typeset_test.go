package figure

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func TestExponentsAndSimpleTeXAreTypeset(t *testing.T) {
	readable := strings.NewReplacer(raise, "^", lower, "_", onBase, "|")
	for text, want := range map[string]string{
		"Loss 10⁻⁵ at ε₀": "Loss 10^−5| at ε_0", `$\epsilon$`: "ε", `$\epsilon_{\mathrm{tar}} \leq 10^{-5}$`: "ε_tar| ≤ 10^−5|",
		"$2 \times \rho$": "2 × ρ", "$5 and $6": "$5 and $6", `$\frac{a+1}{b}$`: `$\frac{a+1}{b}$`, `$\frac{E}{N}$`: "E/N",
		`$P_\mathrm{out}$`: "P_out|", `$P_\max$`: "P_max|", `$P_{\text{tx},\max}$`: "P_tx,max|", `$\sqrt{n}$`: "√(n)", "first_db\x01": `first_db\x01`,
	} {
		if got := readable.Replace(typeset(text)); got != want {
			t.Errorf("%q gives %q, not %q", text, got, want)
		}
	}
	if missing := (Figure{Title: `10⁻⁵ x₂ $\alpha \geq \Omega \to \infty$ ϵ 日`}).Undrawable(); missing != "日" {
		t.Errorf("the font lacks %q", missing)
	}
}

func TestANarrowFigureKeepsItsSizeAndMostOfItForTheChart(t *testing.T) {
	f := Figure{Width: 3.5, X: Axis{Log: true}, Series: []Series{{ccOMA, []Point{{X: 1e-12, Y: 1}, {X: 0.1, Y: 2}}}}}
	for s := range looks {
		f.Keys = append(f.Keys, Key{"Finite IR PC-NOMA", Style{HARQ: s.harq, Access: s.access}})
	}
	for i := range 4 {
		f.Keys = append(f.Keys, Key{"target_bler = 1e-5", Style{Variant: i, Variants: 4}})
	}
	if l := f.layout(); l.legend.height() > l.height()/4 {
		t.Errorf("the legend takes %v of %v", l.legend.height(), l.height())
	}
	f.Height = 1.5
	l := f.layout()
	if math.Abs(float64(l.height()-1.5*vg.Inch)) > 1e-9 {
		t.Errorf("the height is %v", l.height())
	}
	style, end := lettering(8, draw.XCenter, draw.YTop), vg.Length(-1000)
	for _, tick := range l.x.apart(style, 150) {
		if at, half := vg.Length(l.x.shareOfPosition(tick.Value))*150, style.Width(tick.Label)/2; !tick.IsMinor() {
			if at-half < end {
				t.Errorf("%q touches its neighbour", tick.Label)
			}
			end = at + half
		}
	}
}

func TestMapsShareTheScaleOfTheirEstimates(t *testing.T) {
	a := &HeatMap{Cells: [][]Point{{{Y: 2}, {Y: 100, Kind: AtMost}}}}
	b := &HeatMap{Cells: [][]Point{{{Y: 5}}}}
	if a.Siblings = []*HeatMap{a, b}; a.colouredExtent() != (extent{2, 5}) {
		t.Errorf("the scale is %v", a.colouredExtent())
	}
}

func TestShortenedNamesKeepTheirEnds(t *testing.T) {
	style := lettering(6, draw.XLeft, draw.YTop)
	if got := fitName("Production hall north, shift 1", style, 64); !strings.HasPrefix(got, "Prod") || !strings.HasSuffix(got, "north, shift 1") || style.Width(got) > 64 {
		t.Errorf("got %q", got)
	}
}
