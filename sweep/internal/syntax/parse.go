// Package syntax turns the bytes of a sweep file, in HCL or JSON, into a syntax
// tree, and explains the slips of people who are used to other languages.
package syntax

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fivenines/fivenines/sweep/internal/problem"
)

// Unreadable is the name put in place of a value that did not parse.
const Unreadable = "__unreadable__"

// bytesPerSymbol is how many bytes of comment cost as much to parse as a symbol.
const bytesPerSymbol = 10

// Parse returns the body of a decoded file, or nil if it cannot be made out.
// A faulty line is reported, mended and parsed again, so that one run finds the
// problems after it too.
func Parse(text string, problems *problem.List) *hclsyntax.Body {
	symbols, err := countSymbols(text)
	switch start := strings.TrimSpace(text); {
	case strings.HasPrefix(start, `{\rtf`), strings.HasPrefix(start, "PK\x03\x04"), strings.ContainsRune(text, 0):
		problems.Addf(hcl.Range{}, "this is not plain text; save the sweep from a text editor, as plain text")
		return nil
	case err != nil:
		problems.Add(hcl.Range{}, err)
		return nil
	case jsonStart.MatchString(text):
		return parseJSON(text, problems)
	}
	lines := strings.Split(text+"\n", "\n")
	cost := symbols + len(text)/bytesPerSymbol
	for parsed := cost; !problems.Full(); parsed += cost {
		source := []byte(strings.Join(lines, "\n"))
		tokens, _ := hclsyntax.LexConfig(source, "", hcl.InitialPos)
		if err := guard(tokens); err != nil {
			problems.Add(hcl.Range{}, err)
			return nil
		}
		suspects := misreadings(tokens)
		file, diagnostics := hclsyntax.ParseConfig(source, "", hcl.InitialPos)
		fault := firstFault(diagnostics, problems)
		if fault == nil {
			for _, err := range suspects {
				problems.Add(hcl.Range{}, err)
			}
			body, _ := file.Body.(*hclsyntax.Body)
			return body
		}
		if !mend(lines, fault, problems) {
			return nil
		}
		if parsed+cost > maxSymbols {
			problems.Addf(*fault.Subject, "the file was not checked past this line; mend it and run again")
			return nil
		}
	}
	return nil
}

// firstFault returns the earliest error that left the tree incomplete. The
// parser's later ones are mostly its echoes.
func firstFault(diagnostics hcl.Diagnostics, problems *problem.List) *hcl.Diagnostic {
	diagnostics = slices.DeleteFunc(diagnostics, func(d *hcl.Diagnostic) bool { return d.Subject == nil })
	slices.SortStableFunc(diagnostics, func(a, b *hcl.Diagnostic) int { return a.Subject.Start.Line - b.Subject.Start.Line })
	for _, d := range diagnostics {
		if d.Summary != "Attribute redefined" {
			return d
		}
		var name string
		var line int
		if _, err := fmt.Sscanf(d.Detail, "The argument %q was already set at :%d", &name, &line); err != nil {
			return d
		}
		problems.Add(*d.Subject, SetTwice(name, line))
	}
	return nil
}

// SetTwice is the error for a second setting of one name.
func SetTwice(name string, firstLine int) error {
	return fmt.Errorf("%s is set twice, here and on line %d; remove one", name, firstLine)
}

// ParseValue parses one expression that stands outside any file.
func ParseValue(text string) (hclsyntax.Expression, error) {
	if _, err := countSymbols(text); err != nil {
		return nil, err
	}
	tokens, _ := hclsyntax.LexExpression([]byte(text), "", hcl.InitialPos)
	if err := guard(tokens); err != nil {
		return nil, err
	}
	x, diagnostics := hclsyntax.ParseExpression([]byte(text), "", hcl.InitialPos)
	if diagnostics.HasErrors() {
		if _, cause, ok := mendLine("value = " + text); ok && cause != "" {
			return nil, errors.New(cause)
		}
		return nil, explain(diagnostics[0])
	}
	if suspects := misreadings(tokens); len(suspects) > 0 {
		return nil, suspects[0]
	}
	return x, nil
}

// plainly rewords the parser's commonest messages for people new to HCL.
var plainly = map[string]string{
	"Unclosed configuration block":             `this block is never closed; add its "}"`,
	"Argument or block definition required":    `expected a setting such as rate = 2, a block such as grid { … } with its "{" on the same line, or a comment after #`,
	"Invalid block definition":                 `expected "=" after a setting's name, or "{" on the same line as a block's name`,
	"Missing newline after argument":           "there is more after this value; give each setting its own line, and put a list in [ ]",
	"Unexpected comma after argument":          "there is a comma after this value; give each setting its own line without one, and put a list in [ ]",
	"Invalid single-argument block definition": `a block on one line holds one setting; for more, put each setting and the "}" on a line of its own`,
	"Invalid multi-line string":                `this text has no closing "; add it on the same line`,
	"Unterminated template string":             `this text has no closing "; add it on the same line`,
	"Missing item separator":                   `expected a comma or the "]" that closes the list, here or on the line before`,
	"Missing argument separator":               `expected a comma or the ")" that closes the call, here or on the line before`,
	"Unbalanced parentheses":                   `expected the ")" that closes a "(", here or on the line before`,
	"Invalid number literal":                   "this is not a number; write it as in 2, 0.5 or 1e-5",
	"Invalid escape sequence":                  errBackslash.Error(),
	"Invalid argument name":                    "a setting's name takes no quotes",
	"Missing expression":                       "expected a value",
	"Extra characters after expression":        "there is more after the value; put a list in [ ], and text with spaces in quotes",
	"Invalid character":                        "this line has a character that means nothing here; remove it, or start a comment with #",
	"Invalid expression":                       `expected a value such as 2, "cc" or [1, 2]; to go on over several lines, put the value in ( )`,
}

func explain(d *hcl.Diagnostic) error {
	if text, ok := plainly[d.Summary]; ok {
		return errors.New(text)
	}
	return fmt.Errorf("%s: %s", strings.ToLower(d.Summary), strings.Join(strings.Fields(d.Detail), " "))
}
