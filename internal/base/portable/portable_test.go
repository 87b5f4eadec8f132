package portable

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestAgreesWithPackageMath(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	signed := func() float64 { return math.Copysign(math.Exp(rng.Float64()*46-40), rng.Float64()-0.5) }
	for _, c := range []struct {
		name      string
		got, want func(float64) float64
		draw      func() float64
	}{
		{"Exp", Exp, math.Exp, signed},
		{"Expm1", Expm1, math.Expm1, signed},
		{"Log", Log, math.Log, func() float64 { return math.Exp(signed()) }},
		{"Log1p", Log1p, math.Log1p, func() float64 { return max(math.Expm1(signed()), -0.999999) }},
		{"Pow", func(x float64) float64 { return Pow(x, 3.7) }, func(x float64) float64 { return math.Pow(x, 3.7) },
			func() float64 { return 1 + 200*rng.Float64() }},
	} {
		for range 100000 {
			x := c.draw()
			if got, want := c.got(x), c.want(x); !(math.Abs(got-want) <= 1e-14*math.Abs(want)) {
				t.Fatalf("%s(%v) = %v, want %v", c.name, x, got, want)
			}
		}
	}
}

func TestEndsOfTheRange(t *testing.T) {
	inf := math.Inf(1)
	for i, c := range [][2]float64{{Exp(-inf), 0}, {Exp(-800), 0}, {Exp(800), inf}, {Exp(0), 1}, {Log(0), -inf}, {Log(inf), inf}, {Log(1), 0}} {
		if c[0] != c[1] {
			t.Errorf("case %d: got %v, want %v", i, c[0], c[1])
		}
	}
	if got, want := Log(0x1p-1070), -1070*math.Ln2; math.Abs(got-want) > 1e-12 {
		t.Errorf("Log of a subnormal = %v, want %v", got, want)
	}
	if !math.IsNaN(Log(-1)) || !math.IsNaN(Exp(math.NaN())) {
		t.Error("NaN was lost")
	}
}
