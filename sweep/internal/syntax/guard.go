package syntax

import (
	"fmt"
	"unicode"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fivenines/fivenines/sweep/internal/expr"
	"github.com/fivenines/fivenines/sweep/internal/problem"
)

const (
	maxNesting   = 64
	maxOperators = 1000 // pending at one place; each may be a level of the parser's recursion
	maxSymbols   = 150_000
	maxName      = 100
)

var (
	errSymbols   = fmt.Errorf("the text is past the limit of %d words and symbols; write long lists with steps or linspace", maxSymbols)
	errNesting   = fmt.Errorf("brackets are nested past the limit of %d levels", maxNesting)
	errOperators = fmt.Errorf("this expression is past the limit of %d operators or pieces of text; split it into locals", maxOperators)
)

// countSymbols returns about how many tokens the text has at most, at a small
// part of the cost of lexing it, and an error if they are too many.
func countSymbols(text string) (n int, err error) {
	line, inWord := 1, false
	for _, r := range text {
		word := unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '#'
		if r != ' ' && r != '\t' && (!word || !inWord) {
			n++
		}
		if n > maxSymbols {
			return n, problem.At(hcl.Range{Start: hcl.Pos{Line: line}}, errSymbols)
		}
		if inWord = word; r == '\n' {
			line++
		}
	}
	return n, nil
}

// closer returns the token that ends what the given one opens.
func closer(opener hclsyntax.TokenType) (hclsyntax.TokenType, bool) {
	switch opener {
	case hclsyntax.TokenOBrace:
		return hclsyntax.TokenCBrace, true
	case hclsyntax.TokenOBrack:
		return hclsyntax.TokenCBrack, true
	case hclsyntax.TokenOParen:
		return hclsyntax.TokenCParen, true
	case hclsyntax.TokenOQuote:
		return hclsyntax.TokenCQuote, true
	case hclsyntax.TokenOHeredoc:
		return hclsyntax.TokenCHeredoc, true
	case hclsyntax.TokenTemplateInterp, hclsyntax.TokenTemplateControl:
		return hclsyntax.TokenTemplateSeqEnd, true
	}
	return 0, false
}

// guard refuses, before the recursive parser sees them, tokens that would
// overflow its stack or keep it busy.
func guard(tokens hclsyntax.Tokens) error {
	type level struct {
		closer    hclsyntax.TokenType
		operators int // pending when the level was opened
	}
	levels := []level{{closer: hclsyntax.TokenNil}}
	operators := 0
	for _, t := range tokens {
		inner := levels[len(levels)-1]
		switch t.Type {
		case inner.closer:
			levels, operators = levels[:len(levels)-1], inner.operators
		case hclsyntax.TokenComma, hclsyntax.TokenEqual:
			operators = inner.operators
		case hclsyntax.TokenIdent:
			if len(t.Bytes) > maxName {
				return problem.At(t.Range, fmt.Errorf("a name is past the limit of %d characters", maxName))
			}
		case hclsyntax.TokenNumberLit:
			if err := guardNumber(t); err != nil {
				return problem.At(t.Range, err)
			}
		case hclsyntax.TokenNewline, hclsyntax.TokenComment, hclsyntax.TokenOBrace, hclsyntax.TokenOQuote:
		case hclsyntax.TokenQuotedLit:
			if len(t.Bytes) <= 2 { // "$" and "%" are tokens of their own, which the parser joins slowly
				operators++
			}
		default:
			operators++
		}
		if end, opens := closer(t.Type); opens {
			levels = append(levels, level{end, operators})
		}
		if len(levels) > maxNesting+1 {
			return problem.At(t.Range, errNesting)
		}
		if operators > maxOperators {
			return problem.At(t.Range, errOperators)
		}
	}
	return nil
}

func guardNumber(t hclsyntax.Token) error {
	if _, err := expr.ParseNumber(string(t.Bytes)); expr.PastLimit(err) {
		return err
	}
	return nil // the parser reports one that is malformed
}
