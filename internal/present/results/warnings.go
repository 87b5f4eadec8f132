package results

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
)

// footnotes numbers a table's distinct warnings.
type footnotes struct {
	texts    []string
	overflow bool
}

func (f *footnotes) mark(text string) string {
	const most = 9
	i := slices.Index(f.texts, text)
	if i < 0 {
		if len(f.texts) == most {
			f.overflow = true
			return "(*)"
		}
		i, f.texts = len(f.texts), append(f.texts, text)
	}
	return fmt.Sprintf("(%d)", i+1)
}

func (f *footnotes) lines() (lines []string) {
	for i, text := range f.texts {
		lines = append(lines, fmt.Sprintf("(%d) %s", i+1, text))
	}
	if f.overflow {
		lines = append(lines, "(*) other warnings, which results.csv gives")
	}
	return lines
}

// Disagrees reports whether an estimate failed the simulator's self-check.
func Disagrees(e estimate.Estimate) bool { return strings.Contains(e.Warning, estimate.Disagreement) }

// SelfCheckFailures describes the first few points that failed the self-check,
// and counts the rest.
func SelfCheckFailures(s findings.Set) []string {
	const most = 5
	var lines []string
	failed := 0
	for _, p := range s.Points {
		if i := slices.IndexFunc(p.Estimates, Disagrees); i >= 0 {
			if failed++; failed <= most {
				lines = append(lines, fmt.Sprintf("%s (sweep %s, point %s)", p.Estimates[i].Warning, p.Sweep, p.ID))
			}
		}
	}
	if failed > most {
		lines = append(lines, "and at "+Count(failed-most, "more point"))
	}
	return lines
}

// selfCheck comes last, where the eye lands, whichever metrics were chosen.
func (out *screen) selfCheck(s findings.Set) {
	failures := SelfCheckFailures(s)
	if failures == nil {
		return
	}
	bar := strings.Repeat("!", plaintext.ScreenWidth/2)
	out.WriteString("\n")
	for _, line := range slices.Concat([]string{bar}, failures, []string{SelfCheckAdvice, bar}) {
		out.paragraph(line, Red)
	}
}

// SelfCheckAdvice follows a list of self-check failures.
const SelfCheckAdvice = "This points to a fault in the simulator. Do not rely on these results."
