package syntax

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fivenines/fivenines/sweep/internal/problem"
)

// texCommand matches the TeX commands that HCL would read as a tab or a line break.
var texCommand = regexp.MustCompile(`(?:^|[^\\])\\(?:tau|theta|times|text[a-z]*|rho|rm|nu)(?:$|[^a-zA-Z])`)

var errBackslash = errors.New(`a backslash in text starts an escape, and TeX is not read; write \\ for a backslash, and a Greek letter as itself`)

// misreadings finds valid HCL that was probably meant otherwise, and would give
// wrong points without a word: [0,5, 1, 1,5] and load = 8 % 6. Or a wrong
// title: "\tau".
func misreadings(tokens hclsyntax.Tokens) (faults []error) {
	for i, t := range tokens {
		if t.Type == hclsyntax.TokenEqual && percentComment(tokens[i+1:]) {
			faults = append(faults, problem.At(t.Range, errors.New("% is the remainder; start a comment with #, or put a remainder in ( )")))
		}
		if t.Type == hclsyntax.TokenQuotedLit && texCommand.Match(t.Bytes) {
			faults = append(faults, problem.At(t.Range, errBackslash))
		}
		if t.Type != hclsyntax.TokenOBrack {
			continue
		}
		if whole, fraction, found := decimalComma(tokens[i+1:]); found {
			faults = append(faults, problem.At(whole.Range, fmt.Errorf(
				"%[1]s,%[2]s looks like a decimal comma; write %[1]s.%[2]s for one number, or %[1]s, %[2]s for two", whole.Bytes, fraction.Bytes)))
		}
	}
	return faults
}

// percentComment examines the tokens after a "=". It suspects a number followed
// by "%" and one more word, which MATLAB would take for a comment.
func percentComment(tokens hclsyntax.Tokens) bool {
	if len(tokens) > 0 && tokens[0].Type == hclsyntax.TokenMinus {
		tokens = tokens[1:]
	}
	return len(tokens) > 3 && tokens[0].Type == hclsyntax.TokenNumberLit &&
		tokens[1].Type == hclsyntax.TokenPercent && tokens[3].Type == hclsyntax.TokenNewline
}

// decimalComma examines the tokens after a "[". It suspects a list of plain
// numbers without decimal points in which some are joined in pairs by a bare
// comma, while others have a space after theirs or start with a zero.
func decimalComma(tokens hclsyntax.Tokens) (whole, fraction hclsyntax.Token, found bool) {
	var telling, joined bool
	for i, t := range tokens {
		switch t.Type {
		case hclsyntax.TokenMinus, hclsyntax.TokenNewline, hclsyntax.TokenComment:
		case hclsyntax.TokenNumberLit:
			if bytes.ContainsRune(t.Bytes, '.') {
				return whole, fraction, false
			}
		case hclsyntax.TokenComma:
			if i == 0 {
				return whole, fraction, false
			}
			before, after := tokens[i-1], tokens[i+1]
			if after.Type != hclsyntax.TokenNumberLit || after.Range.Start.Byte != before.Range.End.Byte+1 {
				telling = telling || after.Range.Start.Byte > t.Range.End.Byte && after.Type != hclsyntax.TokenCBrack
				joined = false
				continue
			}
			if joined || bytes.ContainsAny(before.Bytes, "eE") {
				return whole, fraction, false
			}
			if !found {
				whole, fraction = before, after
			}
			joined, found = true, true
			telling = telling || len(after.Bytes) > 1 && after.Bytes[0] == '0'
		default:
			return whole, fraction, found && telling && t.Type == hclsyntax.TokenCBrack
		}
	}
	return whole, fraction, false
}
