package parameter

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fivenines/fivenines/internal/point/formula"
	"github.com/fivenines/fivenines/model"
)

// Canonical returns the printable text that identifies a scenario:
// "harq=cc access=oma load=8 …".
func Canonical(s model.Scenario) string {
	all := fields(s, func(Parameter) bool { return true })
	for _, c := range s.Classes {
		all = append(all, classText(s, c))
	}
	if text := policyText(s.Policy); text != "" {
		all = append(all, text)
	}
	return strings.Join(all, " ")
}

// fields has the chosen parameters that count, and the code.
func fields(s model.Scenario, chosen func(Parameter) bool) []string {
	all := make([]string, 0, len(All))
	for _, p := range All {
		if p.counts(&s) && chosen(p) {
			all = append(all, p.Name+"="+p.Format(&s))
		}
	}
	if s.Code != nil {
		all = append(all, "curve="+codeText(s.Code))
	}
	return all
}

func (p Parameter) counts(s *scenario) bool { return p.AppliesTo(s) && (p.usual == nil || !p.usual(s)) }

// ID returns a point's identity: 16 hex digits of the SHA-256 of its canonical text.
func ID(s model.Scenario) string { return IDOf(Canonical(s)) }

// IDOf is [ID] for a canonical text.
func IDOf(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:8])
}

// InFirstRelease reports whether the first release knows every word of a scenario's text.
func InFirstRelease(s model.Scenario) bool {
	fields := strings.Fields(Canonical(s))
	return s.Placement != model.Disc && strings.HasPrefix(fields[len(fields)-1], "noise_dbm=")
}

// InSecondRelease is the same for the second, whose parameters end with the policy.
func InSecondRelease(s model.Scenario) bool {
	const mostIncremental, newerVariables = 2, formula.OfThePast | 1<<formula.Class | 1<<formula.User
	program, _ := formula.Parse(s.Policy.Formulas) // which is empty for other policies
	return !slices.ContainsFunc(Newer, func(p Parameter) bool { return p.counts(&s) }) && s.Code == nil && s.Classes == nil &&
		!s.Policy.Memory && program.Reads()&newerVariables == 0 && (s.HARQ == model.CC || s.Retransmissions <= mostIncremental)
}

// Parse is the inverse of [Canonical]. It accepts only the canonical text of a
// valid scenario.
func Parse(text string) (model.Scenario, error) {
	s := model.Default()
	for field := range strings.SplitSeq(text, " ") {
		if err := parseField(&s, field); err != nil {
			return s, err
		}
	}
	if err := s.Validate(); err != nil {
		return s, err
	}
	if Canonical(s) != text {
		return s, errors.New("the scenario's text is not canonical")
	}
	return s, nil
}

func parseField(s *model.Scenario, field string) error {
	name, value, _ := strings.Cut(field, "=")
	switch p, known := Named(name); {
	case known:
		return p.Parse(s, value)
	case name == "formulas":
		s.Policy.Formulas = value
	case name == "go_policy":
		s.Policy = parseGoPolicy(value)
	case name == "curve":
		s.Code = parseCode(value)
	case name == "class":
		class, err := parseClass(*s, value)
		s.Classes = append(s.Classes, class)
		return err
	default:
		return fmt.Errorf("unknown parameter %q", name)
	}
	return nil
}

// Format returns the parameter's value in s as the shortest text that reads
// back exactly. The items of a list are joined by commas.
func (p Parameter) Format(s *model.Scenario) string {
	v := p.Get(s)
	switch p.Kind {
	case Choice:
		return v.Text
	case List:
		return formatList(v.List)
	default:
		return formatNumber(v.Number)
	}
}

// Parse sets the parameter in s from the text that [Parameter.Format] gave.
func (p Parameter) Parse(s *model.Scenario, text string) error {
	v := Value{Text: text}
	if p.Kind != Choice {
		for item := range strings.SplitSeq(text, ",") {
			x, err := strconv.ParseFloat(item, 64)
			if err != nil {
				return fmt.Errorf("%s: %q is not a number", p.Name, item)
			}
			v.Number, v.List = x, append(v.List, x)
		}
	}
	p.Set(s, v)
	return nil
}

func formatList(numbers []float64) string {
	items := make([]string, len(numbers))
	for i, x := range numbers {
		items[i] = formatNumber(x)
	}
	return strings.Join(items, ",")
}

func formatNumber(x float64) string {
	if x == 0 {
		return "0" // and never "-0"
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
