package expr

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fivenines/fivenines/sweep/internal/problem"
)

// Value is a [Number], [Text], [Choice], [Bool], [List] or [Object]. Values are
// never changed once made, so they are freely shared.
type Value interface {
	// Describe names the value for a message.
	Describe() string
}

// Text is a string.
type Text string

// Bool is true or false.
type Bool bool

// List is a sequence of values of any types.
type List []Value

// Object maps names to values.
type Object map[string]Value

// Choice is text known to be one of a few. It equals any spelling of itself,
// and comparing it with text that is none of them is an error.
type Choice struct {
	Text string
	Of   []string
}

// Describe implements [Value].
func (t Text) Describe() string { return fmt.Sprintf("the text %.60q", string(t)) }

// Describe implements [Value].
func (c Choice) Describe() string { return Text(c.Text).Describe() }

// Describe implements [Value].
func (b Bool) Describe() string { return fmt.Sprint(bool(b)) }

// Describe implements [Value].
func (List) Describe() string { return "a list" }

// Describe implements [Value].
func (Object) Describe() string { return "an object" }

// AsNumber returns v if it is a number, or text that spells one.
func AsNumber(v Value) (Number, error) {
	switch v := v.(type) {
	case Number:
		return v, nil
	case Bool:
		return Number{}, fmt.Errorf("expected a number, not %v; a range is tested as in 2 < x && x < 10", v)
	case Text:
		if text := strings.TrimSpace(string(v)); numeral.MatchString(text) {
			return ParseNumber(text)
		}
	}
	return Number{}, fmt.Errorf("expected a number, not %s", v.Describe())
}

// AsText returns v as text, unless it is a list or an object.
func AsText(v Value) (string, error) {
	switch v := v.(type) {
	case Text:
		return string(v), nil
	case Choice:
		return v.Text, nil
	case Number: // in full, as HCL writes it
		return strconv.FormatFloat(v.nearest, 'f', -1, 64), nil
	case Bool:
		return v.Describe(), nil
	}
	return "", fmt.Errorf("expected text in quotes, not %s", v.Describe())
}

// AsBool returns v if it is true or false, with or without quotes.
func AsBool(v Value) (Bool, error) {
	switch v := v.(type) {
	case Bool:
		return v, nil
	case Text:
		if v == "true" || v == "false" {
			return v == "true", nil
		}
	}
	return false, fmt.Errorf("expected true or false, not %s", v.Describe())
}

// AsList returns v if it is a list, and otherwise the list of v alone.
func AsList(v Value) List {
	if list, ok := v.(List); ok {
		return list
	}
	return List{v}
}

// None is the value of a parameter that is turned off.
const None Text = "none"

// asItems is [AsList] for a function that, given text, a reader could expect to
// work on its characters.
func asItems(v Value) (List, error) {
	switch v.(type) {
	case Text, Choice, Object:
		return nil, fmt.Errorf("expected a list, not %s", v.Describe())
	}
	return AsList(v), nil
}

// AsChoice returns the one of choices that v spells, whatever its case, spaces,
// hyphens and underscores.
func AsChoice(v Value, choices []string) (Choice, error) {
	text, err := AsText(v)
	if err != nil {
		return Choice{}, err
	}
	if slices.Contains(choices, text) {
		return Choice{text, choices}, nil
	}
	for _, c := range choices {
		if sameLetters(text, c) {
			return Choice{c, choices}, nil
		}
	}
	return Choice{}, fmt.Errorf("%.60q is not known; %s", text, problem.Suggest(text, choices))
}

// sameLetters reports whether typed spells the lower-case ASCII name.
func sameLetters(typed, name string) bool {
	if len(typed) > 2*len(name)+4 {
		return false
	}
	for _, r := range typed {
		if 'A' <= r && r <= 'Z' {
			r += 'a' - 'A'
		}
		switch name = strings.TrimPrefix(name, "_"); {
		case r == ' ' || r == '_' || r == '-' || '‐' <= r && r <= '—':
		case name != "" && r == rune(name[0]):
			name = name[1:]
		default:
			return false
		}
	}
	return name == ""
}
