package syntax

// Blocks lists the kinds of block that each kind holds; "" is the file.
var Blocks = map[string][]string{
	"":      {"variable", "locals", "sweep"},
	"sweep": {"scenario", "grid", "zip", "precision", "require", "budget", "find", "plot"},
}

// Named reports whether blocks of a kind carry a name.
func Named(kind string) bool { return kind == "variable" || kind == "sweep" || kind == "plot" }
