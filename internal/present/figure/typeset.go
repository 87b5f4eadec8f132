package figure

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/plot/font"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/present/symbols"
)

// Typeset text has a control character wherever its level changes. Users' text has none, once it is escaped.
const (
	onBase, raise, lower = "\x03", "\x01", "\x02"
	levelMarks           = onBase + raise + lower // by symbols.Level
)

var (
	// As in Markdown, so that two prices are no formula.
	formula = regexp.MustCompile(`\$([^$\s](?:[^$]*[^$\s])?)\$(\D|$)`)
	command = regexp.MustCompile(`\\(?:([A-Za-z]+) *|[,;! %_])`)
	script  = regexp.MustCompile(`([_^])(?:\{([^{}]*)\}|([^{}\\]))`)
	styled  = regexp.MustCompile(`\\(?:mathrm|mathit|mathbf|mathsf|mathcal|text|textrm|textit|operatorname) *\{([^{}]*)\}`)
	// Braces that only kept a styled word together, within others.
	nested   = regexp.MustCompile(`(\{[^{}]*)\{([^{}]*)\}`)
	fraction = regexp.MustCompile(`\\[td]?frac *\{(\\?\w+)\} *\{(\\?\w+)\}`)
	root     = regexp.MustCompile(`\\sqrt *\{([^{}]*)\}`)
)

// typeset makes one safe line of a user's text, with its exponents, indices and simple TeX.
func typeset(s string) string {
	s = formula.ReplaceAllStringFunc(plaintext.Terminal(s), func(match string) string {
		parts := formula.FindStringSubmatch(match)
		if text, known := fromTeX(parts[1]); known {
			return text + parts[2]
		}
		return match
	})
	var out strings.Builder
	previous := symbols.Base
	for _, r := range s {
		plain, level := symbols.Script(r)
		if level != previous {
			out.WriteByte(levelMarks[level])
		}
		if usual, known := symbols.Named(symbols.Command(plain)); known { // the font has one form of each
			plain = usual
		}
		out.WriteRune(plain)
		previous = level
	}
	return out.String()
}

// fromTeX reports false for a formula with a command that it does not know.
func fromTeX(tex string) (text string, known bool) {
	const underscore = "\x04" // one that makes no index
	text = root.ReplaceAllString(fraction.ReplaceAllString(styled.ReplaceAllString(tex, "{$1}"), "{$1}/{$2}"), "√($1)")
	text = command.ReplaceAllStringFunc(text, func(match string) string {
		name := command.FindStringSubmatch(match)[1]
		if r, ok := symbols.Named(name); ok {
			return string(r) + match[1+len(name):]
		}
		switch name {
		case "log", "ln", "exp", "min", "max":
			return "{" + name + "}" + match[1+len(name):]
		case "sim":
			return "~" + match[1+len(name):]
		case "":
			return cmp.Or(map[string]string{`\%`: "%", `\_`: underscore}[match], " ")
		}
		return match
	})
	for nested.MatchString(text) {
		text = nested.ReplaceAllString(text, "$1$2")
	}
	text = script.ReplaceAllStringFunc(text, func(match string) string {
		parts := script.FindStringSubmatch(match)
		return map[string]string{"^": raise, "_": lower}[parts[1]] + strings.ReplaceAll(parts[2]+parts[3], " ", "") + onBase
	})
	return strings.NewReplacer("-", minus, underscore, "_", "{", "", "}", "").Replace(text), !strings.Contains(text, `\`)
}

// runs visits the pieces of a typeset line, each with its level.
func runs(line string, visit func(piece string, level symbols.Level)) {
	for level := symbols.Base; line != ""; {
		end := strings.IndexAny(line+onBase, levelMarks)
		if end > 0 {
			visit(line[:end], level)
		}
		if end == len(line) {
			return
		}
		line, level = line[end+1:], symbols.Level(strings.IndexByte(levelMarks, line[end]))
	}
}

// Undrawable returns the characters of the figure's text that its font lacks.
func (f Figure) Undrawable() (missing string) {
	texts := slices.Concat([]string{f.Title, f.X.title(), f.Y.title()}, f.X.Categories, f.Y.Categories)
	for _, key := range f.Keys {
		texts = append(texts, key.Label)
	}
	f.eachDrawable(func(p Point) { texts = append(texts, p.Label) })
	face := font.DefaultCache.Lookup(lettering(1, 0, 0).Font, 1)
	for _, r := range typeset(strings.Join(texts, " ")) {
		if glyph, _ := face.Face.GlyphIndex(nil, r); glyph == 0 && !strings.ContainsRune(levelMarks+missing, r) {
			missing += string(r)
		}
	}
	return missing
}
