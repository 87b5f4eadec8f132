package syntax

import (
	"regexp"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"golang.org/x/text/width"

	"github.com/fivenines/fivenines/sweep/internal/problem"
)

var (
	quotedOrComment = regexp.MustCompile(`"(?:[^"\\“”]|\\.)*"|#.*|//.*`)
	startsWithItem  = regexp.MustCompile(`^\s*[\d"]`)
	setting         = regexp.MustCompile(`^(\s*(?:\w+\s*\{\s*)?[\pL\w-]+\s*=)(.*)$`)
)

const maxMendedLine = 2000 // bytes

// mend reports a fault and rewrites its line so that parsing can go further.
// It returns false if it sees no way to.
func mend(lines []string, fault *hcl.Diagnostic, problems *problem.List) bool {
	at := *fault.Subject
	i := min(max(at.Start.Line, 1), len(lines)) - 1
	if cause, ok := mendLayout(lines, i, fault); cause != "" {
		problems.Addf(at, "%s", cause)
		return ok
	}
	if mended, cause, ok := mendLine(lines[i]); ok {
		if lines[i] = mended; cause != "" {
			problems.Addf(hcl.Range{Start: hcl.Pos{Line: i + 1}}, "%s", cause)
		}
		return true
	}
	if strings.Contains(lines[i], Unreadable) {
		return false
	}
	code := mask(lines[i])
	if strings.TrimSpace(code) == "}" && fault.Summary == "Argument or block definition required" {
		problems.Addf(at, `this "}" closes no block; remove it, or an earlier one`)
		return false
	}
	problems.Add(at, explain(fault))
	if fault.Summary == "Missing item separator" && startsWithItem.MatchString(code) {
		lines[i] = "," + lines[i]
		return true
	}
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
	if code := mask(line); width.Fold.String(code) != code { // typed with an East Asian keyboard
		return width.Fold.String(line), "", true
	}
	for _, s := range slips {
		for range 100 {
			match := s.pattern().FindStringSubmatchIndex(mask(line))
			if match == nil {
				break
			}
			wrong, right := line[match[2]:match[3]], string(s.pattern().ExpandString(nil, s.mend, line, match))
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
