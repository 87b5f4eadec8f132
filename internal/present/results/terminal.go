package results

import (
	"io"

	"github.com/fivenines/fivenines/internal/campaign/findings"
)

func printSheets(w io.Writer, set findings.Set, o Options) error {
	out := &screen{colour: wantsColour(w)}
	show := map[string]func(Sheet){Markdown: out.markdown, LaTeX: out.latex}[o.Format]
	if show == nil {
		show = out.sheet
	}
	for _, s := range Sweeps(set, o.Campaign) {
		for _, sheet := range s.Sheets(o) {
			if out.Len() > 0 {
				out.WriteString("\n")
			}
			show(sheet)
		}
	}
	if o.Format == "" || o.Format == Table {
		out.selfCheck(set)
	}
	_, err := io.WriteString(w, out.String())
	return err
}

func (out *screen) sheet(s Sheet) {
	if out.paragraph(s.Title, Bold); s.Values != nil {
		out.panels(s.Keys, s.Values)
	}
	for _, note := range s.Notes {
		out.paragraph(note, Plain)
	}
}
