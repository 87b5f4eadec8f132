package spreadsheet

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/base/table"
	"github.com/fivenines/fivenines/internal/point/parameter"
)

var notWord = regexp.MustCompile(`[^\pL\pN_]+`)

// Literal writes a number or a choice as a sweep file does. Whatever the text is, it stays one value.
func Literal(text string) string {
	text = strings.TrimSpace(text)
	if x, err := strconv.ParseFloat(text, 64); err == nil && table.IsNumber(text) {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return `"` + strings.Trim(notWord.ReplaceAllString(strings.ToLower(text), "_"), "_") + `"`
}

var templateSigns = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "${", "$${", "%{", "%%{")

// quoted writes a row's name as a sweep file does, on one line and within the length of a label.
func quoted(name string) string {
	const longest = 100
	runes := []rune(plaintext.Terminal(strings.Join(strings.Fields(name), " ")))
	return `"` + templateSigns.Replace(string(runes[:min(len(runes), longest)])) + `"`
}

// literal reads a cell that is not empty.
func (c column) literal(text string, marks table.Marks) (string, error) {
	switch {
	case c.Is(parameter.Label):
		return quoted(text), nil
	case c.Kind == parameter.Choice:
		return Literal(text), nil
	case c.Name == "max_power_dbm" && strings.EqualFold(strings.TrimPrefix(text, "+"), "inf"):
		return `"none"`, nil
	case c.Kind != parameter.List:
		return c.number(text, marks)
	}
	text = strings.Trim(strings.TrimPrefix(text, "c("), "[]() ")
	if strings.Count(text, ",") == 1 && !strings.ContainsAny(text, ". ;") && marks != "." {
		return "", fmt.Errorf("%q may be one distance or two; put spaces between distances, and write decimals with a point", text)
	}
	separators := "; "
	if !strings.ContainsAny(text, separators) {
		separators = ","
	}
	var items []string
	for item := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		literal, err := c.number(strings.TrimSuffix(item, ","), marks)
		if err != nil {
			return "", err
		}
		items = append(items, literal)
	}
	return "[" + strings.Join(items, ", ") + "]", nil
}

func (c column) number(text string, marks table.Marks) (string, error) {
	if strings.HasSuffix(text, "%") && !slices.Contains(shares, c.Name) {
		return "", fmt.Errorf("%q is a percentage, and this is no share or probability; write the number itself", text)
	}
	x, err := marks.Number(text, c.percent)
	return strconv.FormatFloat(x, 'g', -1, 64), err
}
