package results

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/present/symbols"
)

var (
	latexSyntax = map[rune]string{
		'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '_': `\_`, '%': `\%`, '[': "{[}", ']': "{]}", '*': "{*}",
		'^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`, '…': `\ldots{}`,
		'−': `$-$`, '–': "--", '—': "---", '°': `$^\circ$`, '‘': "`", '’': "'", '“': "``", '”': "''", '\u00a0': "~",
		'§': `\S{}`, '€': "EUR", '«': `$\ll$`, '»': `$\gg$`, '∈': `$\in$`, '⇒': `$\Rightarrow$`, '⋅': `$\cdot$`,
		'ß': `\ss{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'œ': `\oe{}`, 'Œ': `\OE{}`, 'ł': `\l{}`, 'Ł': `\L{}`, 'ı': `\i{}`,
	}
	latexAccents = map[rune]string{
		'\u0300': "`", '\u0301': "'", '\u0302': "^", '\u0303': "~", '\u0304': "=", '\u0306': "u", '\u0307': ".", '\u0308': `"`,
		'\u030a': "r", '\u030b': "H", '\u030c': "v", '\u0327': "c",
	}
	latexSigns = strings.NewReplacer("±", `\pm`, "%", `\%`, " [", `\;[`, " (", `\;(`)
	exponent   = regexp.MustCompile(`e(-?\d+)`)
	numeral    = regexp.MustCompile(`^-?[\d.]+(e-?\d+)?$`)
)

// latexText is ASCII that every engine sets without a package. A long word may be broken.
func latexText(s string) string {
	const longestWord = 24
	var out strings.Builder
	word := 0
	for _, r := range norm.NFC.String(plaintext.Terminal(s)) {
		if word++; r == ' ' {
			word = 0
		} else if word > longestWord {
			out.WriteString(`\allowbreak{}`)
		}
		out.WriteString(latexCharacter(r))
	}
	return out.String()
}

// latexCharacter gives the number of a character that TeX's own fonts lack.
func latexCharacter(r rune) string {
	plain, level := symbols.Script(r)
	switch parts := []rune(norm.NFD.String(string(r))); {
	case latexSyntax[r] != "":
		return latexSyntax[r]
	case r < utf8.RuneSelf:
		return string(r)
	case symbols.Command(r) != "":
		return `$\` + symbols.Command(r) + "$"
	case level != symbols.Base:
		return "$" + map[symbols.Level]string{symbols.Raised: "^", symbols.Lowered: "_"}[level] + "{" + strings.ReplaceAll(string(plain), "−", "-") + "}$"
	case len(parts) == 2 && parts[0] < utf8.RuneSelf && unicode.IsLetter(parts[0]) && latexAccents[parts[1]] != "":
		return `\` + latexAccents[parts[1]] + "{" + string(parts[0]) + "}"
	}
	return fmt.Sprintf(`{[}%U{]}\allowbreak{}`, r)
}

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

// latexWidth is at least about the points that a cell takes in the type of a footnote.
func latexWidth(c Cell) (points float64) {
	const narrow, wide, sign, powerOfTen, codePoint = 4.3, 7, 11, 14, 42
	for _, r := range c.Text {
		switch {
		case strings.Contains(latexCharacter(r), "U+"):
			points += codePoint
		case strings.ContainsRune("±<>", r):
			points += sign
		case unicode.IsUpper(r) || strings.ContainsRune("mw%-#&@=+", r) || r >= utf8.RuneSelf:
			points += wide
		default:
			points += narrow
		}
	}
	return points + powerOfTen*float64(strings.Count(latexCell(c), `\times`))
}
