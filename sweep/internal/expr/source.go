package expr

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
)

const (
	maxSource      = 128 << 10
	maxSourceDepth = 32
)

// Source returns an expression that evaluates to exactly v.
func (e *Evaluator) Source(v Value) (string, error) {
	var out bytes.Buffer
	err := e.writeSource(&out, v, 0)
	return out.String(), err
}

func (e *Evaluator) writeSource(out *bytes.Buffer, v Value, depth int) error {
	start := out.Len()
	if start > maxSource || depth > maxSourceDepth {
		return errors.New("written out, this value is past the limit of 128 KiB or 32 levels")
	}
	switch v := v.(type) {
	case List:
		return e.writeItems(out, "[]", nil, v, depth)
	case Object:
		keys, values, err := e.entries(v)
		if err != nil {
			return err
		}
		return e.writeItems(out, "{}", keys, values, depth)
	case Number:
		if v.exact != nil && v.exact.Cmp(Decimal(v.nearest).rat()) != 0 {
			out.WriteString(v.exact.RatString())
		} else {
			out.WriteString(v.Describe())
		}
	case Bool:
		out.WriteString(v.Describe())
	case Text:
		writeQuoted(out, string(v))
	case Choice:
		writeQuoted(out, v.Text)
	}
	return e.Spend(entrySteps + 3*(out.Len()-start))
}

func (e *Evaluator) writeItems(out *bytes.Buffer, brackets string, keys, values List, depth int) error {
	out.WriteByte(brackets[0])
	for i, value := range values {
		if i > 0 {
			out.WriteString(", ")
		}
		if keys != nil {
			if err := e.writeSource(out, keys[i], depth+1); err != nil {
				return err
			}
			out.WriteString(" = ")
		}
		if err := e.writeSource(out, value, depth+1); err != nil {
			return err
		}
	}
	out.WriteByte(brackets[1])
	return e.Spend(itemSteps)
}

func writeQuoted(out *bytes.Buffer, s string) {
	out.WriteByte('"')
	for _, r := range s {
		if r == '"' || r == '\\' || r == '{' || !strconv.IsPrint(r) { // "{" could start a template
			fmt.Fprintf(out, `\U%08x`, r)
		} else {
			out.WriteRune(r)
		}
	}
	out.WriteByte('"')
}
