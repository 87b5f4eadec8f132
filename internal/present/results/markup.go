package results

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/fivenines/fivenines/internal/base/plaintext"
)

var markdownSyntax = regexp.MustCompile("[\\\\`*\\[\\]<>|&$~!#:@]|\\b_|_\\b")

func markdownText(s string) string {
	return strings.ReplaceAll(markdownSyntax.ReplaceAllString(plaintext.Terminal(s), `\$0`), `\: `, ": ")
}

func (out *screen) markdown(s Sheet) {
	fmt.Fprintf(out, "**%s**\n\n", markdownText(strings.TrimSpace(s.Title)))
	for i, row := range s.Rows() {
		for _, c := range row {
			out.WriteString("| " + markdownText(c.Text) + " ")
		}
		if out.WriteString("|\n"); i == 0 {
			out.WriteString(strings.Repeat("|---", len(row)) + "|\n")
		}
	}
	for _, note := range s.Notes {
		out.WriteString("\n" + markdownText(note) + "\n")
	}
}

var (
	latexSyntax = strings.NewReplacer(
		`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "_", `\_`, "%", `\%`, "[", "{[}", "]", "{]}", "*", "{*}",
		"^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`, "…", `\ldots{}`)
	latexSigns = strings.NewReplacer("±", `\pm`, "%", `\%`, " [", `\;[`, " (", `\;(`)
	exponent   = regexp.MustCompile(`e(-?\d+)`)
	numeral    = regexp.MustCompile(`^-?[\d.]+(e-?\d+)?$`)
)

func latexText(s string) string { return latexSyntax.Replace(plaintext.Terminal(s)) }

func latexCell(c Cell) string {
	if numeral.MatchString(c.Text) {
		c.number = c.Text
	}
	if c.number == "" || c.number == absent {
		return latexText(c.Text)
	}
	formula := exponent.ReplaceAllString(latexSigns.Replace(c.number), ` \times 10^{$1}`)
	return "$" + formula + "$" + latexText(c.Text[len(c.number):])
}

// latex needs no package.
func (out *screen) latex(s Sheet) {
	rows := s.Rows()
	if rows == nil {
		fmt.Fprintf(out, "%% %s\n", latexText(s.Title))
		return
	}
	fmt.Fprintf(out, "\\begin{table}\n\\centering\n\\caption{%s}\n\\begin{tabular}{%s}\n\\hline\n",
		latexText(s.Title), strings.Repeat("l", len(s.Keys))+strings.Repeat("r", len(s.Values)))
	for i, row := range rows {
		cells := make([]string, len(row))
		for j, c := range row {
			cells[j] = latexCell(c)
		}
		if out.WriteString(strings.Join(cells, " & ") + " \\\\\n"); i == 0 || i == len(rows)-1 {
			out.WriteString("\\hline\n")
		}
	}
	out.WriteString("\\end{tabular}\n")
	for _, note := range s.Notes {
		fmt.Fprintf(out, "\\par{\\footnotesize %s}\n", latexText(note))
	}
	out.WriteString("\\end{table}\n")
}
