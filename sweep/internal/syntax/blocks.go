package syntax

import "slices"

// Blocks lists the kinds of block that each kind holds; "" is the file.
var Blocks = map[string][]string{
	"":       {"variable", "locals", "policy", "code", "sweep"},
	"sweep":  {"scenario", "grid", "zip", "precision", "require", "budget", "class", "find", "optimize", "compare", "plot"},
	"class":  {"precision", "require"},
	"policy": {"settings"},
	"plot":   {"curve"},
}

// Named reports whether blocks of a kind carry a name.
func Named(kind string) bool {
	return slices.Contains([]string{"variable", "policy", "sweep", "plot", "curve", "code", "class"}, kind)
}
