// Package plaintext keeps users' text inert in terminals and file names.
package plaintext

import (
	"crypto/sha256"
	"fmt"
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

const maxStem = 64

var (
	unsafeRun     = regexp.MustCompile(`[^a-z0-9_]+`)
	plainName     = regexp.MustCompile(`^[a-z0-9_]+(-[a-z0-9_]+)*$`)
	windowsDevice = regexp.MustCompile(`^(con|prn|aux|nul|com\d|lpt\d)$`)
)

// FileName returns a name of at most 82 characters from [a-z0-9_-] that is safe
// on Linux, macOS and Windows. A plain lower-case name is kept. Any other gets
// "--" and a hash, so that distinct inputs stay distinct even where the file
// system ignores case.
func FileName(s string) string {
	if len(s) <= maxStem && plainName.MatchString(s) && !windowsDevice.MatchString(s) {
		return s
	}
	stem := strings.Trim(unsafeRun.ReplaceAllString(strings.ToLower(s), "_"), "_")
	if stem == "" {
		stem = "_"
	}
	sum := sha256.Sum256([]byte(s))
	return fmt.Sprintf("%.*s--%x", maxStem, stem, sum[:8])
}
