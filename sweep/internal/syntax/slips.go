package syntax

import (
	"fmt"
	"regexp"

	"github.com/fivenines/fivenines/internal/base/lazy"
)

// A slip is a habit from another language or from a word processor. Slips are
// looked for only on a line that did not parse, so valid HCL is never touched.
type slip struct {
	pattern func() *regexp.Regexp // group 1 is the faulty text
	mend    string                // what replaces group 1
	cause   string                // empty if the meaning is beyond doubt, and the mend is just made
}

const (
	number    = `\d+(?:\.\d+)?(?:[eE][-+]?\d+)?`
	operand   = `-?(?:` + number + `|[a-z][\w.]*|\([^()]*\))`
	stepped   = `(` + operand + `)\s*:\s*(` + operand + `)\s*:\s*(` + operand + `)`
	unstepped = `(` + operand + `)\s*(?::|\.\.\.?)\s*(` + operand + `)`
	opening   = `(?:^|[=\[(,:?<>*/]|\bin\b)\s*` // what comes before a value

	noColons = "a range is not written with colons"
	ownLine  = "each setting goes on a line of its own, without a semicolon, and the block's braces on theirs"
	noCommas = "the items of a list are separated by commas"
)

func newSlip(pattern, mend, cause string) slip { return slip{lazy.Regexp(pattern), mend, cause} }

var slips = []slip{
	newSlip(`(\x1b\[[\d;]*m)`, ``, "this is a terminal's colour code, copied with the text"),
	newSlip("^\\s*(```\\w*)$", ``, "this is a Markdown fence, copied with the text"),
	newSlip(`^\s*((?:clear|clc|close|import|from)\b[^={]*)$`, ``, "a sweep file is a list of settings, not a program, so this line does nothing"),
	newSlip(`([“”„‟«»"]([^“”„‟«»"]*)[“”„‟«»]|[“”„‟«»]([^“”„‟«»"]*)")`, `"$2$3"`, "curly quotes are not read as quotes"),
	newSlip("(['‘’`]([^'‘’`]*)['‘’`])", `"$2"`, "text goes in straight double quotes"),
	newSlip(`[\])]('|\.')\s*;?$`, ``, "a list is neither a row nor a column, so it takes no transpose"),
	newSlip(`(?:^|[\s;])(%+(\s*(?:[^\s\d(].*)?))$`, `#$2`, "a comment starts with #"),
	newSlip(`([−–‑])`, `-`, ""),
	newSlip(`=\s*((\d+(?:\.\d+)?)\s*%)\s*(?:$|[,}])`, `$2 / 100`, "there is no percent sign"),
	newSlip(`(?:^|[^\w.\])])(\.(\d+))`, `0.$2`, "a number cannot start with a point"),
	newSlip(`(?:^|[^\w.])((\d+)\.)(?:$|[^\w.^*/])`, `$2`, "a number cannot end with a point"),
	newSlip(`(10\s*\.?\^\s*[(\[][^()\[\]]*[:,][^()\[\]]*[)\]])`, Unreadable, "there is no power operator; write 10.^(-5:-3) as logspace(-5, -3, 3)"),
	newSlip(`((`+number+`)\s*[x×·*]\s*10\s*(?:\^|\*\*)\s*[({]?([-+]?\d+)[)}]?)`, `${2}e$3`, "there is no power operator"),
	newSlip(`(?:^|[^\w.])(10\s*(?:\^|\*\*)\s*(?:([-+]?\d+)|[({]([-+]?\d+)[)}]))(?:$|[^\w.])`, `1e$2$3`, "there is no power operator"),
	newSlip(`((`+number+`|[a-z][\w.]*|\([^()]*\))\s*(?:\.?\^|\*\*)\s*(`+operand+`))`, `pow($2, $3)`, "there is no power operator"),
	newSlip(`=\s*(\[\s*`+stepped+`\s*\])`, `steps($2, $4, $3)`, noColons),
	newSlip(`=\s*(\[\s*`+unstepped+`\s*\])`, `steps($2, $3, 1)`, noColons),
	newSlip(`=\s*(\[[^\[\]{?]*\d\s*:\s*-?\d[^\[\]]*\])`, Unreadable, noColons+"; write [2:2:10, 15] as concat(steps(2, 10, 2), 15)"),
	newSlip(`=\s*(`+stepped+`)`, `steps($2, $4, $3)`, noColons),
	newSlip(`=\s*(`+unstepped+`)`, `steps($2, $3, 1)`, noColons),
	newSlip(`(\[([^\[\]]+?)\s+(for\s+\w+\s+in\s.+)\])`, `[$3 : $2]`, "for comes first"),
	newSlip(`(([\w.]+)\s+in\s+(\[[^\[\]]*\]))\s*(?:$|[)&|])`, `contains($3, $2)`, "there is no in operator"),
	newSlip(`=\s*(`+number+`\s*[kMG])\s*(?:$|})`, Unreadable, "numbers take no suffix; write 10M as 1e7"),
	newSlip(`=\s*(([1-9]\d{0,2})[, '](\d{3})(?:[, '](\d{3}))?(?:[, '](\d{3}))?)\s*(?:$|})`, `$2$3$4$5`, "digits are not grouped, and decimals take a point"),
	newSlip(`=\s*-?((\d+),(\d+(?:[eE][-+]?\d+)?))\s*(?:$|}|,\s*[a-z])`, `$2.$3`, "decimals take a point, not a comma"),
	newSlip(`(?:^|[^\w.])((\d+)_(\d+)(?:_(\d+))?(?:_(\d+))?)`, `$2$3$4$5`, "digits are not grouped"),
	newSlip(opening+`(\+(\d[\d.]*))`, `$2`, "a number takes no plus sign"),
	newSlip(`\b((?:np|numpy)\.arange)\(`, `range`, "functions have no prefix, and arange is range"),
	newSlip(`\b((?:np|numpy)\.array\((\[[^\[\]]*\])\))`, `$2`, "a list needs only its square brackets"),
	newSlip(`\b((?:np|numpy|math)\.(\w+))\(`, `$2`, "functions have no prefix"),
	newSlip(`[=\[,]\s*((`+number+`)\s*km)\b`, `1000 * $2`, "distances are in metres, written without the unit"),
	newSlip(`[=\[,]\s*((`+number+`)\s*cm)\b`, `$2 / 100`, "distances are in metres, written without the unit"),
	newSlip(`=\s*(`+number+`\s*(?:W|[kMG]?Hz|[mµu]?s|bytes?))\s*(?:$|})`, Unreadable, "a number is written without a unit, in that of its parameter (see docs/sweeps.md)"),
	newSlip(`=\s*((-?`+number+`)\s*(?:dBm?|mW|m|bits?))\s*(?:$|})`, `$2`, "a number is written without its unit"),
	newSlip(`^\s*(variable\s+"?([\w-]+)"?\s*=\s*([^{]+))$`, `variable "$2" { default = $3 }`, "a variable is a block"),
	newSlip(`\b(((?:var|local)\.[\w-]+)\(\s*[\w-]+\s*\))`, Unreadable, "an item is picked with [ ], counting from 0; write local.loads(1) as local.loads[0]"),
	newSlip(`[,\[(]\s*(\.\.\.|\\)$`, ``, "a line goes on by itself inside brackets, without a continuation mark"),
	newSlip(`^\s*(([a-z]+) ([a-z]+))\s*=`, `${2}_$3`, "a name has no spaces"),
	newSlip(`(?:^|\{)\s*((\w+)\s*[<>]=?)\s*\d`, `$2 =`, "a requirement is a setting, which means at most (or at least, where more is better)"),
	newSlip(`((?:`+number+`\s*[x×·*]\s*)?`+number+`[⁻⁰¹²³⁴-⁹]+)`, Unreadable, "superscripts are not read; write 2×10⁻⁵ as 2e-5, and 2⁶ as pow(2, 6)"),
	newSlip(`(~=|<>)`, `!=`, `"not equal" is !=`),
	newSlip(`\s(and|&)\s`, `&&`, `"and" is &&`),
	newSlip(`\s(or|\|)\s`, `||`, `"or" is ||`),
	newSlip(`^\s*exclude\s*=.*?((\b\w+)\s*=)[^=]`, `$2 ==`, "a comparison takes two equals signs"),
	newSlip(`^\s*((\w+)\s*(?::|<-|:=|==))\s`, `$2 =`, `a setting takes "="`),
	newSlip(`^\s*(([a-zA-Z]\w*)\s+(-?\d[^=]*|\[[^=]*))$`, `$2 = $3`, `a setting takes "="`),
	newSlip(`=\s*(\((.*,.*)\))\s*(?:$|})`, `[$2]`, "a list goes in square brackets"),
	newSlip(`=\s*(\{([^=:{}]*,[^=:{}]*)\})\s*(?:$|})`, `[$2]`, "a list goes in square brackets"),
	newSlip(`=[^;\[]*(;\s*\w+\s*=[^}]*)`, ``, ownLine),
	newSlip(`(;)\s*$`, ``, "a line does not end with a semicolon"),
	newSlip(`\[.*?[\d"]((?:\s*;\s*|\s+))[-\d"]`, `, `, noCommas),
	newSlip(`^[-\s\d.,]*?\d(\s*;\s*|\s+)-?\d[-\s\d.,;]*\]?$`, `, `, noCommas), // a line inside a long list
}

func (s slip) advice(wrong, right string) string {
	if s.cause == ownLine {
		return s.cause
	}
	switch right {
	case "":
		return s.cause + "; remove it"
	case Unreadable:
		return s.cause
	case ", ":
		return s.cause + "; write it as in [1, 2.5, 4]"
	}
	return fmt.Sprintf("%s; write %s in place of %s", s.cause, right, wrong)
}
