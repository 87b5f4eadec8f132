package syntax

import (
	"regexp"
	"strings"

	"github.com/hashicorp/hcl/v2"
)

var (
	blockHead = regexp.MustCompile(`^\s*\w+(?:\s+"[^"]*")?$`)
	statement = regexp.MustCompile(`^\s*(for|parfor|while|if|elseif|else)\b[^{}]*$`)
)

// mendLayout mends a slip at line i that involves other lines, and keeps their
// number. It returns the cause, or "" if it finds none, and whether it is mended.
func mendLayout(lines []string, i int, fault *hcl.Diagnostic) (cause string, ok bool) {
	if fault.Summary != "Argument or block definition required" && fault.Summary != "Invalid block definition" {
		return "", false // inside a value, where for and if have a meaning
	}
	code := strings.TrimSpace(mask(lines[i]))
	switch {
	case code == "%{":
		for j := i; j < len(lines); j++ {
			last := strings.TrimSpace(lines[j]) == "%}"
			if lines[j] = ""; last {
				break
			}
		}
		return "a comment of several lines goes between /* and */", true
	case code == "end" || code == "end;":
		lines[i] = "}"
		return `a block is closed by "}"; write } in place of end`, true
	case statement.MatchString(code):
		return "there are no loops or if statements; list the values in a grid block, as in grid { load = steps(1, 4) }, and leave points out with exclude", false
	case blockHead.MatchString(code) && i+1 < len(lines) && strings.HasPrefix(strings.TrimSpace(lines[i+1]), "{"):
		lines[i], lines[i+1] = lines[i][:len(mask(lines[i]))]+" {", strings.Replace(lines[i+1], "{", "", 1)
		return `a block's "{" goes on the same line as its name; move it up`, true
	}
	return "", false
}
