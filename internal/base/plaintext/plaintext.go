// Package plaintext keeps users' text inert in terminals and file names, and
// lays it out for an 80-column screen.
package plaintext

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Terminal returns s with every character that could act on a terminal or hide
// text (controls, line breaks, direction marks, invalid bytes) written as a Go
// escape sequence.
func Terminal(s string) string {
	var out strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		if strconv.IsGraphic(r) && (r != utf8.RuneError || size > 1) {
			out.WriteString(s[:size])
		} else {
			quoted := strconv.Quote(s[:size])
			out.WriteString(quoted[1 : len(quoted)-1])
		}
		s = s[size:]
	}
	return out.String()
}

var unsafeRun = regexp.MustCompile(`[^\pL\pN_-]+`)

// FileName returns a short form of s, in lower-case letters, digits, "_" and "-",
// for use as part of a file's name. Different texts may give the same.
func FileName(s string) string {
	const maxBytes = 64
	name := unsafeRun.ReplaceAllString(strings.ToLower(s), "_")
	name = strings.ToValidUTF8(name[:min(len(name), maxBytes)], "")
	return cmp.Or(strings.Trim(name, "_-"), "_")
}
