package table

import (
	"regexp"
	"strings"
)

var (
	unitSuffix = regexp.MustCompile(`\s*[(\[](.*)[)\]]$`)
	percent    = regexp.MustCompile(`(?i)^(in\s*)?(%|pct|per ?cent|prozent)$`)
	inPercent  = regexp.MustCompile(`(?i)[\s,/_]*(\bin\s*|_in_)?%$|[\s,_.]+(in[\s_])?(pct|percent)$`)
	separators = regexp.MustCompile(`[\s_./:,'"*#-]+`)
)

// Heading is what stands over a column, in lower case and without separators. Other signs stay,
// since one such as ‰ or µ changes the numbers.
type Heading struct {
	Name, Unit string
	Percent    bool
}

// Squeezed is the form of a heading's name and unit.
func Squeezed(text string) string { return separators.ReplaceAllString(strings.ToLower(text), "") }

// ParseHeading takes a unit from brackets, and a percentage in any usual form.
func ParseHeading(text string) (h Heading) {
	if parts := unitSuffix.FindStringSubmatch(text); parts != nil {
		text, h.Unit = strings.TrimSuffix(text, parts[0]), strings.TrimSpace(parts[1])
	}
	if h.Percent = percent.MatchString(h.Unit); h.Percent {
		h.Unit = ""
	}
	if inPercent.MatchString(text) {
		text, h.Percent = inPercent.ReplaceAllString(text, ""), true
	}
	h.Name, h.Unit = Squeezed(text), Squeezed(h.Unit)
	return h
}
