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
