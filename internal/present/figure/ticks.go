package figure

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

// linearTicks labels about n multiples of 1, 2 or 5 times a power of ten.
func linearTicks(e extent, n int, integer bool) []plot.Tick {
	rough := e.span() / float64(n+3)
	step := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, multiple := range []float64{1, 2, 5, 10} {
		if step*multiple >= rough {
			step *= multiple
			break
		}
	}
	if integer {
		step = max(step, 1)
	}
	largest := max(math.Abs(e.low), math.Abs(e.high))
	decimals := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
	var ticks []plot.Tick
	for i, first := 0, math.Ceil(e.low/step-1e-9); i <= 2*n; i++ {
		value := (first + float64(i)) * step
		if value > e.high+1e-9*step {
			break
		}
		label := strings.Replace(strconv.FormatFloat(value+0, 'f', decimals, 64), "-", minus, 1)
		if largest < 1e-3 || largest >= 1e6 {
			label = timesTen(value)
		}
		ticks = append(ticks, plot.Tick{Value: min(max(value, e.low), e.high), Label: label})
	}
	return ticks
}

// logTicks labels decades: every few if there are many, and values between
// them if there are few.
func logTicks(e extent) []plot.Tick {
	label := timesTen
	if e.low > -2.5 && e.high < 4 {
		label = func(x float64) string { return strconv.FormatFloat(x, 'g', 10, 64) }
	}
	var ticks []plot.Tick
	if e.span() < 1 {
		for _, t := range linearTicks(extent{math.Pow(10, e.low), math.Pow(10, e.high)}, 3, false) {
			ticks = append(ticks, plot.Tick{Value: math.Log10(t.Value), Label: label(t.Value)})
		}
		return ticks
	}
	stride := int(e.span()/12) + 1
	for decade := int(math.Floor(e.low)); decade <= int(math.Ceil(e.high)); decade++ {
		for digit := 1; digit <= 9 && (digit == 1 || e.span() <= 9); digit++ {
			t := plot.Tick{Value: float64(decade) + math.Log10(float64(digit))}
			if digit == 1 && decade%stride == 0 || (digit == 2 || digit == 5) && e.span() < 2.2 {
				t.Label = label(float64(digit) * math.Pow10(decade))
			}
			if t.Value >= e.low-1e-9 && t.Value <= e.high+1e-9 {
				t.Value = min(max(t.Value, e.low), e.high)
				ticks = append(ticks, t)
			}
		}
	}
	return ticks
}

const minus = "−"

// timesTen writes 2.5×10⁻⁵, or 10⁻⁵.
func timesTen(x float64) string {
	if x == 0 {
		return "0"
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', 10, 64), "e")
	power, _ := strconv.Atoi(exponent)
	label := "10" + raise + strconv.Itoa(power)
	if mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), "."); mantissa != "1" {
		label = mantissa + "×" + label
	}
	return strings.ReplaceAll(label, "-", minus)
}
