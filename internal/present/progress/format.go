package progress

import (
	"fmt"
	"math"
)

// Percent shows a fraction, as 100% only when it is whole.
func Percent(fraction float64) string { return fmt.Sprintf("%d%%", int(100*fraction)) }

// Duration shows seconds as briefly as an estimate deserves: "0.4 s", "12 min", "3.5 h".
func Duration(seconds float64) string {
	const minute, hour, day, year = 60, 3600, 86400, 365.25 * 86400
	switch {
	case seconds == 0:
		return "0 s"
	case seconds < 100:
		return brief(max(seconds, 0.1)) + " s"
	case seconds < 100*minute:
		return brief(seconds/minute) + " min"
	case seconds < 2*day:
		return brief(seconds/hour) + " h"
	case seconds < 2*year:
		return brief(seconds/day) + " days"
	}
	return brief(seconds/year) + " years"
}

// Quantity shows x with a metric prefix: "4.2 M", or with a unit "4.2 MB".
func Quantity(x float64, unit string) string {
	prefixes := []string{"", "k", "M", "G", "T", "P"}
	for x >= 999.5 && len(prefixes) > 1 {
		x, prefixes = x/1000, prefixes[1:]
	}
	if prefixes[0]+unit == "" {
		return brief(x)
	}
	return brief(x) + " " + prefixes[0] + unit
}

func brief(x float64) string {
	if x < 9.95 && x != math.Trunc(x) {
		return fmt.Sprintf("%.1f", x)
	}
	return fmt.Sprintf("%.0f", x)
}
