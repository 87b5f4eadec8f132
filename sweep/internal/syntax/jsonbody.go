package syntax

import (
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fivenines/fivenines/sweep/internal/problem"
)

// jsonBody sorts the members of a JSON object into settings and blocks.
func jsonBody(x hclsyntax.Expression, kind string, problems *problem.List) *hclsyntax.Body {
	body := &hclsyntax.Body{Attributes: hclsyntax.Attributes{}}
	for _, member := range members(x, problems) {
		name, at := memberName(member)
		if slices.Contains(Blocks[kind], name) {
			body.Blocks = append(body.Blocks, jsonBlocks(member.ValueExpr, name, problems)...)
		} else if first, repeated := body.Attributes[name]; repeated {
			problems.Add(at, SetTwice(name, first.NameRange.Start.Line))
		} else {
			body.Attributes[name] = &hclsyntax.Attribute{Name: name, Expr: member.ValueExpr, NameRange: at}
		}
	}
	return body
}

func jsonBlocks(x hclsyntax.Expression, kind string, problems *problem.List) (blocks hclsyntax.Blocks) {
	add := func(bodies hclsyntax.Expression, labels ...string) {
		for _, body := range oneOrMany(bodies) {
			blocks = append(blocks, &hclsyntax.Block{Type: kind, Labels: labels, TypeRange: body.StartRange(), Body: jsonBody(body, kind, problems)})
		}
	}
	if !Named(kind) {
		add(x)
		return blocks
	}
	for _, byName := range oneOrMany(x) {
		for _, member := range members(byName, problems) {
			name, _ := memberName(member)
			add(member.ValueExpr, name)
		}
	}
	return blocks
}

func oneOrMany(x hclsyntax.Expression) []hclsyntax.Expression {
	if array, ok := x.(*hclsyntax.TupleConsExpr); ok {
		return array.Exprs
	}
	return []hclsyntax.Expression{x}
}

func members(x hclsyntax.Expression, problems *problem.List) []hclsyntax.ObjectConsItem {
	object, ok := x.(*hclsyntax.ObjectConsExpr)
	if !ok {
		problems.Addf(x.StartRange(), `expected an object; blocks are written as in {"sweep": {"name": {"grid": {"load": [2, 4]}}}}`)
		return nil
	}
	return object.Items
}

func memberName(member hclsyntax.ObjectConsItem) (string, hcl.Range) {
	name, _ := member.KeyExpr.Value(nil) // always a literal
	return name.AsString(), member.KeyExpr.Range()
}
