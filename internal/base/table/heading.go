package table

import (
	"fmt"
	"strings"

	"github.com/fivenines/fivenines/internal/base/lazy"
)

var (
	unitSuffix = lazy.Regexp(`\s*[(\[](.*)[)\]]$`)
	percent    = lazy.Regexp(`(?i)^(in\s*)?(%|pct|per ?cent|prozent)$`)
	inPercent  = lazy.Regexp(`(?i)[\s,/_]*(\bin\s*|_in_)?%$|[\s,_.]+(in[\s_])?(pct|percent)$`)
	bareUnit   = lazy.Regexp(`(?i)^(in\s+)?([(\[][^\s\d]{1,10}[)\]]|[(\[]in %[)\]]|%|‰|ppm|pct|per ?cent|prozent|km|mw)$`)
	// R and MATLAB turn the signs of a heading into dots or underscores: "BLER (%)" into "BLER....".
	lostSigns, keptUnit = lazy.Regexp(`[._]$`), lazy.Regexp(`[._]{2}\pL+[._]$`)
	separators          = lazy.Regexp(`[\s_./:,'"*#-]+`)
)

// Heading is what stands over a column, in lower case and without separators. Other signs stay,
// since one such as ‰ or µ changes the numbers.
type Heading struct {
	Name, Unit string
	Percent    bool
}

// Squeezed is the form of a heading's name and unit.
func Squeezed(text string) string { return separators().ReplaceAllString(strings.ToLower(text), "") }

// ParseHeading takes a unit from brackets, and a percentage in any usual form.
func ParseHeading(text string) (h Heading) {
	if parts := unitSuffix().FindStringSubmatch(text); parts != nil {
		text, h.Unit = strings.TrimSuffix(text, parts[0]), strings.TrimSpace(parts[1])
	}
	if h.Percent = percent().MatchString(h.Unit); h.Percent {
		h.Unit = ""
	}
	if inPercent().MatchString(text) {
		text, h.Percent = inPercent().ReplaceAllString(text, ""), true
	}
	h.Name, h.Unit = Squeezed(text), Squeezed(h.Unit)
	return h
}

// CheckHeading refuses the heading of a column of numbers if it may have lost a unit.
func (t Table) CheckHeading(column int) error {
	if text := t.Header.Cells[column]; lostSigns().MatchString(text) && !keptUnit().MatchString(text) {
		return fmt.Errorf("line %d: %q seems to have lost a unit such as %%. Write it out, or remove the signs at its end", t.Header.Line, text)
	}
	return nil
}
