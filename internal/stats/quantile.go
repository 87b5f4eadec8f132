package stats

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fivenines/fivenines/internal/base/portable"
)

// Rounded keeps nine decimals of a library quantile, whose last bits depend on the processor.
func Rounded(x float64) float64 { return math.Round(x*1e9) / 1e9 }

// NormalQuantile is z for a two-sided interval that is looked at once.
func NormalQuantile(confidence float64) float64 {
	return Rounded(-distuv.UnitNormal.Quantile((1 - confidence) / 2))
}

// AnytimeQuantile is z for an interval that holds at all sample sizes at once,
// so that stopping when it clears a limit adds no error: Robbins' normal mixture
// boundary. It is tightest near ten times the scale, and grows as √ln beyond.
func AnytimeQuantile(confidence, samples, scale float64) float64 {
	return math.Sqrt((1 + scale/samples) * (portable.Log(1+samples/scale) - float64(2*portable.Log(1-confidence))))
}

// studentQuantile is the quantile of Student's t that matches the normal quantile z.
func studentQuantile(z, freedom float64) float64 {
	if freedom < 8 {
		return Rounded(-distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(distuv.UnitNormal.CDF(-z)))
	}
	// Wallace's normalising transformation, inverted, with Bailey's factor.
	return math.Sqrt(freedom * portable.Expm1(z*z*(freedom-1.5)/((freedom-1)*(freedom-1))))
}

// gammaQuantile is the quantile at normal deviate z of the gamma law with that
// mean and variance, by Wilson and Hilferty's cube root.
func gammaQuantile(mean, variance, z float64) float64 {
	if mean <= 0 {
		return 0
	}
	third := math.Sqrt(variance) / (3 * mean)
	root := max(1-float64(third*third)+float64(z*third), 0)
	return float64(mean * root * root * root)
}
