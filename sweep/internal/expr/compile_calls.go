package expr

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fivenines/fivenines/internal/point/formula"
	"github.com/fivenines/fivenines/sweep/internal/problem"
)

func (c *Compiler) function(x *hclsyntax.FunctionCallExpr) (*formula.Node, error) {
	const allowed = "abs ceil exp floor log log10 log2 max min pow round signum sqrt"
	f := functions[x.Name]
	if !slices.Contains(strings.Fields(allowed), x.Name) || x.ExpandFinal {
		return nil, fmt.Errorf("%s cannot take what depends on the packet; %s", x.Name, problem.Suggest(cmp.Or(foreignFunctions[x.Name], x.Name), strings.Fields(allowed)))
	}
	if len(x.Args) < f.least || len(x.Args) > f.most {
		return nil, fmt.Errorf("wrong number of arguments; write %s", f.usage)
	}
	args, err := c.numbers(x.Args...)
	if err != nil {
		return nil, err
	}
	switch base := map[string]float64{"log10": math.Ln10, "log2": math.Ln2}[x.Name]; {
	case base != 0:
		return formula.Apply("div", formula.Apply("log", args[0]), constant(base)), nil
	case x.Name == "log" && len(args) == 2:
		return formula.Apply("div", formula.Apply("log", args[0]), formula.Apply("log", args[1])), nil
	case x.Name == "min" || x.Name == "max":
		for _, arg := range args[1:] {
			args[0] = formula.Apply(x.Name, args[0], arg)
		}
		return args[0], nil
	}
	return formula.Apply(x.Name, args...), nil
}

// item picks from a list by an index that may depend on the packet. Past the end it is NaN.
func (c *Compiler) item(x *hclsyntax.IndexExpr) (*formula.Node, error) {
	var items []*formula.Node
	index, err := c.As(false, x.Key)
	if list, literal := x.Collection.(*hclsyntax.TupleConsExpr); err == nil && literal {
		items, err = c.numbers(list.Exprs...)
	} else if err == nil {
		items, err = c.fixedItems(x.Collection)
	}
	if err != nil {
		return nil, err
	}
	if c.nodes += len(items) * (3 + index.Size()); c.nodes > 2*formula.MostNodes {
		return nil, formula.ErrTooLarge
	}
	picked := formula.Apply("div", constant(0), constant(0))
	for i, item := range slices.Backward(items) {
		picked = formula.Apply("if", formula.Apply("eq", index, constant(float64(i))), item, picked)
	}
	return picked, nil
}

func (c *Compiler) fixedItems(x hclsyntax.Expression) (items []*formula.Node, err error) {
	v, err := c.Evaluate(x, c.Scope)
	if err != nil {
		return nil, err
	}
	list, err := asItems(v)
	for i := 0; i < min(len(list), formula.MostNodes) && err == nil; i++ {
		var n Number
		n, err = c.Number(list[i])
		items = append(items, constant(n.nearest))
	}
	return items, err
}
