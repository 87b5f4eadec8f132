package results

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/model"
)

// absent stands in for a value that does not exist.
const absent = "-"

// leastPlain is the least probability that is shown without an exponent.
const leastPlain = 0.1

// FormatEstimate shows an estimate to the digits that its interval supports:
// "-75.31 ± 0.04", "9.87e-6 ± 3%", "1.2e-7 [3.1e-8, 4.0e-7]" or "< 3.7e-8".
// The ± forms take the longer side, so they contain the interval.
func FormatEstimate(e estimate.Estimate) string {
	switch {
	case findings.IsBound(e):
		return "< " + roundedUp(*e.Upper)
	case e.Value == nil && e.Upper != nil:
		return "< " + FormatNumber(*e.Upper, 4)
	case e.Value == nil && e.Lower != nil:
		return "> " + FormatNumber(*e.Lower, 3)
	case e.Value == nil:
		return absent
	case e.Lower != nil && e.Upper == nil:
		return FormatNumber(*e.Value, 3) + " (> " + FormatNumber(*e.Lower, 3) + ")"
	case e.Lower == nil && e.Upper != nil:
		return FormatNumber(*e.Value, 3) + " (< " + FormatNumber(*e.Upper, 3) + ")"
	case e.Lower == nil || e.Upper == nil:
		return FormatNumber(*e.Value, 3) + " ± ?"
	}
	value, lower, upper := *e.Value, *e.Lower, *e.Upper
	side, shorter := max(upper-value, value-lower), min(upper-value, value-lower)
	lopsided := side > 1.5*shorter
	if !(side > 1e-9*math.Abs(value)) {
		return FormatNumber(value, 6)
	}
	if m, _ := metric.Named(e.Metric); m.Probability && value < leastPlain || m.Unit == "mW" || m.Kind == metric.YearsBetween && (value < 1 || value >= 1000) {
		relative := side / value
		digits := 2
		if relative <= 0.3 {
			digits = min(max(lastPlace(side)+int(math.Floor(math.Log10(value)))+1, 2), 6)
			// Beside a verdict, a lopsided interval must not seem to cross the limit.
			if e.Verdict == "" || !lopsided {
				return fmt.Sprintf("%s ± %.*f%%", scientific(value, digits), decimalsFor(100*relative), 100*relative)
			}
			digits = max(digits, 3)
		}
		return fmt.Sprintf("%s [%s, %s]", scientific(value, digits), scientific(lower, digits), scientific(upper, digits))
	}
	decimals := min(decimalsFor(side), 7)
	if lopsided {
		// A far end must not round the estimate itself away.
		if decimals = min(decimalsFor(max(shorter, side/10)), 7); value != 0 {
			decimals = min(max(decimals, decimalsFor(math.Abs(value))), 7)
		}
		return fmt.Sprintf("%.*f [%.*f, %.*f]", decimals, value, decimals, lower, decimals, upper)
	}
	return fmt.Sprintf("%.*f ± %.*f", decimals, value, decimals, max(side, 1e-7))
}

// lastPlace returns the decimal place down to which an uncertainty has two
// digits if it starts with 1, 2 or 3, and else one. Tens are place -1.
func lastPlace(uncertainty float64) int { return -int(math.Floor(math.Log10(uncertainty / 4))) }

func decimalsFor(uncertainty float64) int { return max(0, lastPlace(uncertainty)) }

// roundedUp shows a bound to two digits without making it stronger.
func roundedUp(x float64) string {
	unit := math.Pow(10, math.Floor(math.Log10(x))-1)
	return scientific(math.Ceil(x/unit-1e-9)*unit, 2)
}

func scientific(x float64, digits int) string {
	if x == 0 {
		return "0"
	}
	return shortExponent(strconv.FormatFloat(x, 'e', digits-1, 64))
}

// FormatNumber shows x to at most so many significant digits.
func FormatNumber(x float64, digits int) string {
	text := strconv.FormatFloat(x, 'g', digits, 64)
	if strings.HasPrefix(text, "0.000") { // too many zeros to count
		rounded, _ := strconv.ParseFloat(text, 64)
		text = strconv.FormatFloat(rounded, 'e', -1, 64)
	}
	return shortExponent(text)
}

var exponents = strings.NewReplacer("e+00", "", "e+0", "e", "e+", "e", "e-0", "e-")

func shortExponent(s string) string { return exponents.Replace(s) }

// FormatParameter shows a parameter's value briefly.
func FormatParameter(p parameter.Parameter, s *model.Scenario) string {
	const longestList = 24
	switch {
	case !p.AppliesTo(s) && p.Optional:
		return "none"
	case !p.AppliesTo(s):
		return absent
	case p.Kind == parameter.Real || p.Kind == parameter.Integer:
		return FormatNumber(p.Get(s).Number, 8)
	case p.Kind == parameter.List && len(p.Format(s)) > longestList:
		// The hash tells apart lists that start alike.
		return fmt.Sprintf("%.12s… #%.4s", p.Format(s), parameter.ID(model.Scenario{Placement: model.Explicit, Distances: p.Get(s).List}))
	}
	return p.Format(s)
}

// FormatPercent shows a confidence level: "95%".
func FormatPercent(level float64) string { return FormatNumber(100*level, 8) + "%" }

// Answers returns the least and the greatest value that may be the answer of a search with both
// its ends. Among whole numbers, the end that failed is none.
func Answers(b findings.Boundary) (least, greatest float64) {
	switch {
	case ParameterIn(&b.Scenario, b.Parameter).Kind != parameter.Integer:
		return *b.Lower, *b.Upper
	case b.Largest:
		return *b.Lower, *b.Upper - 1
	}
	return *b.Lower + 1, *b.Upper
}

// Bracket shows where the boundary lies: "6", "7.5 to 7.6", "> 20" or "< 2".
func Bracket(b findings.Boundary) string {
	switch {
	case b.Lower != nil && b.Upper != nil:
		least, greatest := Answers(b)
		if least == greatest {
			return FormatNumber(least, 10)
		}
		return FormatNumber(least, 6) + " to " + FormatNumber(greatest, 6)
	case b.Lower != nil:
		return "> " + FormatNumber(*b.Lower, 6)
	case b.Upper != nil:
		return "< " + FormatNumber(*b.Upper, 6)
	}
	return absent
}

// Remark puts the outcome of the search in words.
func Remark(b findings.Boundary) string {
	switch b.Outcome {
	case findings.AllPass:
		return "no boundary: all pass"
	case findings.AllFail:
		return "no boundary: all fail"
	case findings.Reversed:
		return "swap largest and smallest"
	case findings.Undecided:
		return "wider than asked"
	}
	return b.Outcome
}

// Count puts a number before a noun: "1 point", "2 points".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// StopMeaning explains why a point stopped short.
func StopMeaning(reason estimate.StopReason, running bool) string {
	switch reason {
	case estimate.StopBudget:
		return "the budget ran out before the rule was met; raise it and run again"
	case findings.StopSuperseded:
		return "another probe settled that step of the search"
	case estimate.StopUndecidable:
		return "more phases could not decide the requirement; the note on it says what to change"
	case estimate.StopUnsettled:
		return "the queue never forgets how it started; lower the load, or add blocks"
	case estimate.StopFailed:
		return "a shard kept failing; the run's log has the cause"
	}
	if running {
		return "the run is still going"
	}
	return "the run ended first; the same command resumes it"
}

// FormatRatio is [FormatEstimate] for a comparison, whose ratios may be of any size.
func FormatRatio(e estimate.Estimate) string {
	const leastPlain, mostPlain = 0.01, 1e4
	switch {
	case e.Metric == metric.PowerDBm || e.Value == nil:
	case *e.Value == 0:
		e.Metric = metric.PacketLoss // shown as a bound
	case *e.Value < leastPlain || *e.Value > mostPlain:
		e.Metric = metric.PowerMW // shown with an exponent
	default:
		e.Metric = ""
	}
	return FormatEstimate(e)
}
