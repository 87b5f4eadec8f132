package report

import (
	"html/template"
	"strings"
)

// Fragment returns a campaign's totals, tables and figures, for a page that has [Style]. It writes nothing.
func Fragment(c Campaign) (template.HTML, error) {
	sweeps := sourcesOf([]Campaign{c})
	page := newPage([]Campaign{c}, sweeps)
	for _, chart := range page.addSections(sweeps) {
		svg, err := chart.SVG()
		if err != nil {
			return "", err
		}
		chart.embed(svg)
	}
	var text strings.Builder
	err := templates().ExecuteTemplate(&text, "live", page)
	return template.HTML(text.String()), err
}

// Style is the report's style sheet.
func Style() template.CSS {
	text, _ := assets.ReadFile("page.css") // it is embedded
	return template.CSS(text)
}
