package syntax

import "slices"

// Blocks lists the kinds of block that each kind holds; "" is the file.
var Blocks = map[string][]string{
	"":       {"variable", "locals", "policy", "sweep"},
	"sweep":  {"scenario", "grid", "zip", "precision", "require", "budget", "find", "compare", "plot"},
	"policy": {"settings"},
	"plot":   {"curve"},
}

// Named reports whether blocks of a kind carry a name.
func Named(kind string) bool {
	return slices.Contains([]string{"variable", "policy", "sweep", "plot", "curve"}, kind)
}
