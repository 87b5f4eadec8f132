package syntax

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"github.com/fivenines/fivenines/sweep/internal/problem"
)

// A slip is a habit from another language or from a word processor. Slips are
// looked for only on a line that did not parse, so valid HCL is never touched.
type slip struct {
	pattern *regexp.Regexp // group 1 is the faulty text
	mend    string         // what replaces group 1
	cause   string         // empty if the meaning is beyond doubt, and the mend is just made
}

const (
	number  = `\d+(?:\.\d+)?(?:[eE][-+]?\d+)?`
	operand = `-?(?:` + number + `|[a-z][\w.]*|\([^()]*\))`
	opening = `(?:^|[=\[(,:?<>*/]|\bin\b)\s*` // what comes before a value
)

func newSlip(pattern, mend, cause string) slip { return slip{regexp.MustCompile(pattern), mend, cause} }

var slips = []slip{
	newSlip(`([“”„‟«»"]([^“”„‟«»"]*)[“”„‟«»]|[“”„‟«»]([^“”„‟«»"]*)")`, `"$2$3"`, "curly quotes are not read as quotes"),
	newSlip("(['‘’`]([^'‘’`]*)['‘’`])", `"$2"`, "text goes in straight double quotes"),
	newSlip(`(?:^|[\s;])(%+(\s*(?:[^\s\d(].*)?))$`, `#$2`, "a comment starts with #"),
	newSlip(`([−–‑])`, `-`, ""),
	newSlip(`=\s*((\d+(?:\.\d+)?)\s*%)\s*(?:$|[,}])`, `$2 / 100`, "there is no percent sign"),
	newSlip(`(?:^|[^\w.\])])(\.(\d+))`, `0.$2`, "a number cannot start with a point"),
	newSlip(`(?:^|[^\w.])((\d+)\.)(?:$|[^\w.^*/])`, `$2`, "a number cannot end with a point"),
	newSlip(`((`+number+`)\s*[x×·*]\s*10\s*(?:\^|\*\*)\s*[({]?([-+]?\d+)[)}]?)`, `${2}e$3`, "there is no power operator"),
	newSlip(`(?:^|[^\w.])(10\s*(?:\^|\*\*)\s*(?:([-+]?\d+)|[({]([-+]?\d+)[)}]))(?:$|[^\w.])`, `1e$2$3`, "there is no power operator"),
	newSlip(`((`+number+`|[a-z][\w.]*|\([^()]*\))\s*(?:\.?\^|\*\*)\s*(`+operand+`))`, `pow($2, $3)`, "there is no power operator"),
	newSlip(`=\s*(\[?(`+operand+`)\s*:\s*(`+operand+`)\s*:\s*(`+operand+`)\]?)`, `steps($2, $4, $3)`, "a range is not written with colons"),
	newSlip(`=\s*(\[?(`+operand+`)\s*(?::|\.\.\.?)\s*(`+operand+`)\]?)`, `steps($2, $3, 1)`, "a range is not written with colons or dots"),
	newSlip(`=\s*(([1-9]\d{0,2})[, '](\d{3})(?:[, '](\d{3}))?(?:[, '](\d{3}))?)\s*(?:$|})`, `$2$3$4$5`, "digits are not grouped, and decimals take a point"),
	newSlip(`=\s*-?((\d+),(\d+(?:[eE][-+]?\d+)?))\s*(?:$|}|,\s*[a-z])`, `$2.$3`, "decimals take a point, not a comma"),
	newSlip(`(?:^|[^\w.])((\d+)_(\d+)(?:_(\d+))?(?:_(\d+))?)`, `$2$3$4$5`, "digits are not grouped"),
	newSlip(opening+`(\+(\d[\d.]*))`, `$2`, "a number takes no plus sign"),
	newSlip(`\b((?:np|numpy|math)\.(\w+))\(`, `$2`, "functions have no prefix"),
	newSlip(`=\s*((-?`+number+`)\s*(?:dBm?|mW|m|bits?))\s*(?:$|})`, `$2`, "a number is written without its unit"),
	newSlip(`^\s*(([a-z]+) ([a-z]+))\s*=`, `${2}_$3`, "a name has no spaces"),
	newSlip(`(?:^|\{)\s*((\w+)\s*[<>]=?)\s*\d`, `$2 =`, "a requirement is a setting, which means at most (or at least, where more is better)"),
	newSlip(`((?:`+number+`\s*[x×·*]\s*)?`+number+`[⁻⁰¹²³⁴-⁹]+)`, Unreadable, "superscripts are not read; write 2×10⁻⁵ as 2e-5, and 2⁶ as pow(2, 6)"),
	newSlip(`(~=|<>)`, `!=`, `"not equal" is !=`),
	newSlip(`\s(and|&)\s`, `&&`, `"and" is &&`),
	newSlip(`\s(or|\|)\s`, `||`, `"or" is ||`),
	newSlip(`^\s*exclude\s*=.*?((\b\w+)\s*=)[^=]`, `$2 ==`, "a comparison takes two equals signs"),
	newSlip(`^\s*((\w+)\s*(?::|<-|:=))\s`, `$2 =`, `a setting takes "="`),
	newSlip(`=\s*(\((.*,.*)\))\s*$`, `[$2]`, "a list goes in square brackets"),
	newSlip(`=\s*(\{([^=:]*,[^=:]*)\})\s*$`, `[$2]`, "a list goes in square brackets"),
	newSlip(`(;)\s*$`, ``, "a line does not end with a semicolon"),
	newSlip(`\[.*?[\d"]((?:\s*;\s*|\s+))[-\d"]`, `, `, "the items of a list are separated by commas"),
}

var (
	quotedOrComment = regexp.MustCompile(`"(?:[^"\\“”]|\\.)*"|#.*|//.*`)
	setting         = regexp.MustCompile(`^(\s*(?:\w+\s*\{\s*)?[\pL\w-]+\s*=)(.*)$`)
)

const maxMendedLine = 2000 // bytes

// mend reports a fault and rewrites its line so that parsing can go further.
// It returns false if it sees no way to.
func mend(lines []string, fault *hcl.Diagnostic, problems *problem.List) bool {
	at := *fault.Subject
	i := min(max(at.Start.Line, 1), len(lines)) - 1
	if mended, cause, ok := mendLine(lines[i]); ok {
		if lines[i] = mended; cause != "" {
			problems.Addf(hcl.Range{Start: hcl.Pos{Line: i + 1}}, "%s", cause)
		}
		return true
	}
	if strings.Contains(lines[i], Unreadable) {
		return false
	}
	problems.Add(at, explain(fault))
	code := mask(lines[i])
	parts := setting.FindStringSubmatch(code)
	if parts == nil || !balanced(code) {
		return false
	}
	lines[i] = parts[1] + Unreadable + strings.Repeat("}", strings.Count(parts[1], "{"))
	return true
}

// mendLine mends every instance of the first kind of slip that the line has.
func mendLine(line string) (mended, cause string, ok bool) {
	if len(line) > maxMendedLine {
		return "", "", false
	}
	for _, s := range slips {
		for range 100 {
			match := s.pattern.FindStringSubmatchIndex(mask(line))
			if match == nil {
				break
			}
			wrong, right := line[match[2]:match[3]], string(s.pattern.ExpandString(nil, s.mend, line, match))
			if !ok && s.cause != "" {
				cause = s.advice(wrong, right)
			}
			line, ok = line[:match[2]]+right+line[match[3]:], true
		}
		if ok {
			return line, cause, true
		}
	}
	return "", "", false
}

func (s slip) advice(wrong, right string) string {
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

// mask drops a line's comment and blanks its quoted text, keeping offsets.
func mask(line string) string {
	return strings.TrimRight(quotedOrComment.ReplaceAllStringFunc(line, func(found string) string {
		if found[0] != '"' {
			return ""
		}
		return `"` + strings.Repeat("_", len(found)-2) + `"`
	}), " \t")
}

func balanced(code string) bool {
	for _, pair := range []string{"()", "[]", "{}"} {
		if strings.Count(code, pair[:1]) != strings.Count(code, pair[1:]) {
			return false
		}
	}
	return true
}
