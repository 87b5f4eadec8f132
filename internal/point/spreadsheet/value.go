package spreadsheet

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/fivenines/fivenines/internal/point/parameter"
)

var (
	plainNumber = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)
	grouping    = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}([.,' ]\d{3})+$`)
	// With both kinds of mark, the last is the decimal one.
	groupedFraction = regexp.MustCompile(`^([+-]?[1-9]\d{0,2}(?:(?:[,' ]\d{3})+\.|(?:[.' ]\d{3})+,))(\d+)$`)
	notWord         = regexp.MustCompile(`[^\pL\pN_]+`)
)

// Literal writes a number or a choice as a sweep file does. Whatever the text is, it stays one value.
func Literal(text string) string {
	text = strings.TrimSpace(text)
	if x, err := strconv.ParseFloat(text, 64); err == nil && plainNumber.MatchString(text) {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return `"` + strings.Trim(notWord.ReplaceAllString(strings.ToLower(text), "_"), "_") + `"`
}

// decimalMarks returns those of "." and "," that some number shows to be a decimal mark.
func decimalMarks(columns []column, rows []row) (marks string) {
	for _, r := range rows {
		for _, c := range columns {
			text := strings.TrimSuffix(r.cell(c.at), "%")
			for _, mark := range []string{".", ","} {
				shows := strings.Contains(text, mark) && plainNumber.MatchString(strings.Replace(text, mark, ".", 1)) && !grouping.MatchString(text)
				if c.Kind != parameter.List && shows && !strings.Contains(marks, mark) {
					marks += mark
				}
			}
		}
	}
	return marks
}

// literal reads a cell that is not empty.
func (c column) literal(text, marks string) (string, error) {
	switch {
	case c.Kind == parameter.Choice || c.Optional && strings.EqualFold(text, "none"):
		return Literal(text), nil
	case c.Kind != parameter.List:
		return number(text, marks)
	}
	text = strings.Trim(text, "[]() ")
	if strings.Count(text, ",") == 1 && !strings.ContainsAny(text, ". ;") && marks != "." {
		return "", fmt.Errorf("%q may be one distance or two; put spaces between distances, and write decimals with a point", text)
	}
	separators := "; "
	if !strings.ContainsAny(text, separators) {
		separators = ","
	}
	var items []string
	for item := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		literal, err := number(strings.TrimSuffix(item, ","), marks)
		if err != nil {
			return "", err
		}
		items = append(items, literal)
	}
	return "[" + strings.Join(items, ", ") + "]", nil
}

func number(text, marks string) (string, error) {
	digits, percent := strings.CutSuffix(text, "%")
	digits = strings.TrimSpace(digits)
	if parts := groupedFraction.FindStringSubmatch(digits); parts != nil {
		digits = strings.NewReplacer(".", "", ",", "", "'", "", " ", "").Replace(parts[1]) + "." + parts[2]
	} else if grouping.MatchString(digits) {
		mark := string(digits[len(digits)-4])
		switch undecided := strings.Contains(".,", mark) && strings.Count(digits, mark) == 1; {
		case undecided && len(marks) != 1:
			return "", fmt.Errorf("%q may have a decimal mark or a thousands separator; write it as %s or %s",
				text, strings.Replace(digits, mark, ".", 1)+"0", strings.Replace(digits, mark, "", 1))
		case marks != mark:
			digits = strings.ReplaceAll(digits, mark, "")
		}
	}
	if digits = strings.Replace(digits, ",", ".", 1); !plainNumber.MatchString(digits) {
		return "", fmt.Errorf("%q is not a number; the sheet may have turned it into a date, or added a unit", text)
	}
	if x, _ := strconv.ParseFloat(digits, 64); percent {
		digits = strconv.FormatFloat(x/100, 'g', 15, 64)
	}
	return Literal(digits), nil
}
