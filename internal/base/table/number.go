package table

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/fivenines/fivenines/internal/base/lazy"
)

var (
	plainNumber = lazy.Regexp(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)
	grouping    = lazy.Regexp(`^[+-]?[1-9]\d{0,2}([.,' ]\d{3})+$`)
	// With both kinds of mark, the last is the decimal one.
	groupedFraction  = lazy.Regexp(`^([+-]?[1-9]\d{0,2}(?:(?:[,' ]\d{3})+\.|(?:[.' ]\d{3})+,))(\d+)$`)
	date             = lazy.Regexp(`^(\d{1,4}[./-] ?(\d{1,2}[./-]\d{0,4}|\pL{3,9}\.?([ -]\d+)?)|\pL{3}[ -]\d{1,4})$`)
	spreadsheetFault = lazy.Regexp(`^#+(\pL[\pL\d/]*[!?])?$`)
)

// IsNumber reports whether text is one as a program writes it.
func IsNumber(text string) bool { return plainNumber().MatchString(text) }

// Marks are those of "." and "," that some number of a table shows to be a decimal mark.
type Marks string

// Marks looks at those columns.
func (t Table) Marks(columns ...int) (marks Marks) {
	for _, r := range t.Rows {
		for _, at := range columns {
			text := strings.TrimSpace(strings.TrimSuffix(r.Cell(at), "%"))
			for _, mark := range []string{".", ","} {
				shows := strings.Contains(text, mark) && IsNumber(strings.Replace(text, mark, ".", 1)) && !grouping().MatchString(text)
				if shows && !strings.Contains(string(marks), mark) {
					marks += Marks(mark)
				}
			}
		}
	}
	return marks
}

// Number reads a cell. It is a percentage if it says so, or if its heading does.
func (marks Marks) Number(text string, inPercent bool) (float64, error) {
	digits, hasSign := strings.CutSuffix(text, "%")
	digits = strings.TrimSpace(digits)
	if parts := groupedFraction().FindStringSubmatch(digits); parts != nil {
		digits = strings.NewReplacer(".", "", ",", "", "'", "", " ", "").Replace(parts[1]) + "." + parts[2]
	} else if grouping().MatchString(digits) {
		mark := string(digits[len(digits)-4])
		switch undecided := strings.Contains(".,", mark) && strings.Count(digits, mark) == 1; {
		case undecided && len(marks) != 1:
			return 0, fmt.Errorf("%q may have a decimal mark or a thousands separator; write it as %s or %s",
				text, strings.Replace(digits, mark, ".", 1)+"0", strings.Replace(digits, mark, "", 1))
		case string(marks) != mark:
			digits = strings.ReplaceAll(digits, mark, "")
		}
	}
	digits = strings.Replace(digits, ",", ".", 1)
	x, err := strconv.ParseFloat(digits, 64)
	if err != nil || !IsNumber(digits) {
		return 0, notANumber(text)
	}
	if hasSign || inPercent {
		return strconv.ParseFloat(strconv.FormatFloat(x/100, 'g', 15, 64), 64)
	}
	return x, nil
}

func notANumber(text string) error {
	advice := "write a number without a unit"
	switch {
	case date().MatchString(text):
		advice = "the sheet may have turned it into a date"
	case spreadsheetFault().MatchString(text), strings.HasPrefix(text, "="):
		advice = "it is a formula, or the fault of one; save its value"
	}
	return fmt.Errorf("%q is not a number; %s", text, advice)
}
