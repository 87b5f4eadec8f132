package syntax

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"github.com/fivenines/fivenines/sweep/internal/expr"
	"github.com/fivenines/fivenines/sweep/internal/problem"
)

var jsonStart = regexp.MustCompile(`^(?:\s*(?://|#).*\n)*\s*\{`)

// jsonReader reads JSON into the nodes of HCL's native syntax, in order and
// with their lines, so that one evaluator with one set of limits serves both.
type jsonReader struct {
	decoder  *json.Decoder
	text     string
	position hcl.Pos
	problems *problem.List
}

func parseJSON(text string, problems *problem.List) *hclsyntax.Body {
	r := jsonReader{json.NewDecoder(strings.NewReader(text)), text, hcl.InitialPos, problems}
	r.decoder.UseNumber()
	root, err := r.value(0)
	if err == nil {
		if _, end := r.decoder.Token(); !errors.Is(end, io.EOF) {
			err = errors.New("there is more after the closing brace")
		}
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("it ends too early; close every bracket and quote")
	}
	if _, malformed := errors.AsType[*json.SyntaxError](err); malformed {
		err = fmt.Errorf("%w; JSON has no comments, single quotes, NaN or commas after a last item", err)
	}
	if err != nil {
		problems.Addf(r.here(), "the JSON cannot be read: %v", err)
		return nil
	}
	return jsonBody(root, "", problems)
}

// here returns the place that the decoder has reached.
func (r *jsonReader) here() hcl.Range {
	offset := int(r.decoder.InputOffset())
	r.position.Line += strings.Count(r.text[r.position.Byte:offset], "\n")
	r.position.Byte, r.position.Column = offset, offset
	return hcl.Range{Start: r.position, End: r.position}
}

func (r *jsonReader) value(depth int) (hclsyntax.Expression, error) {
	token, err := r.decoder.Token()
	if err != nil {
		return nil, err
	}
	literal := &hclsyntax.LiteralValueExpr{Val: cty.NullVal(cty.DynamicPseudoType), SrcRange: r.here()}
	switch token := token.(type) {
	case json.Delim:
		if depth >= maxNesting {
			return nil, errNesting
		}
		if token == '[' {
			return r.array(literal.SrcRange, depth+1)
		}
		return r.object(literal.SrcRange, depth+1)
	case json.Number:
		if _, err := expr.ParseNumber(token.String()); err != nil {
			return nil, err
		}
		literal.Val, err = cty.ParseNumberVal(token.String())
	case bool:
		literal.Val = cty.BoolVal(token)
	case string:
		if strings.Contains(token, "${") || strings.Contains(token, "%{") {
			return r.template(token, literal.SrcRange), nil
		}
		literal.Val = cty.StringVal(token)
	}
	return literal, err
}

func (r *jsonReader) array(at hcl.Range, depth int) (hclsyntax.Expression, error) {
	array := &hclsyntax.TupleConsExpr{SrcRange: at, OpenRange: at}
	for r.decoder.More() {
		item, err := r.value(depth)
		if err != nil {
			return nil, err
		}
		array.Exprs = append(array.Exprs, item)
	}
	_, err := r.decoder.Token()
	return array, err
}

func (r *jsonReader) object(at hcl.Range, depth int) (hclsyntax.Expression, error) {
	object := &hclsyntax.ObjectConsExpr{SrcRange: at, OpenRange: at}
	for r.decoder.More() {
		name, err := r.decoder.Token()
		if err != nil {
			return nil, err
		}
		key := &hclsyntax.LiteralValueExpr{Val: cty.StringVal(fmt.Sprint(name)), SrcRange: r.here()}
		value, err := r.value(depth)
		if err != nil {
			return nil, err
		}
		if name != "//" { // a comment
			object.Items = append(object.Items, hclsyntax.ObjectConsItem{KeyExpr: key, ValueExpr: value})
		}
	}
	_, err := r.decoder.Token()
	return object, err
}

func (r *jsonReader) template(text string, at hcl.Range) hclsyntax.Expression {
	tokens, _ := hclsyntax.LexTemplate([]byte(text), "", at.Start)
	err := guard(tokens)
	if err == nil {
		x, diagnostics := hclsyntax.ParseTemplate([]byte(text), "", at.Start)
		if !diagnostics.HasErrors() {
			return x
		}
		err = explain(diagnostics[0])
	}
	r.problems.Add(at, err)
	return &hclsyntax.LiteralValueExpr{Val: cty.DynamicVal, SrcRange: at}
}
