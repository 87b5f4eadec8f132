package expr

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

func (e *Evaluator) join(parts List, separator string) (Value, error) {
	if err := e.Spend(itemSteps * len(parts)); err != nil {
		return nil, err
	}
	var out strings.Builder
	for i, part := range parts {
		text, err := AsText(part)
		if err != nil {
			return nil, err
		}
		if i > 0 {
			out.WriteString(separator)
		}
		if out.WriteString(text); out.Len() > maxText {
			return nil, errLongText
		}
	}
	return e.Text(out.String())
}

func join(e *Evaluator, args List) (Value, error) {
	separator, err := AsText(args[0])
	if err != nil {
		return nil, err
	}
	return e.join(AsList(args[1]), separator)
}

func split(e *Evaluator, args List) (Value, error) {
	separator, err := AsText(args[0])
	if err != nil {
		return nil, err
	}
	text, err := AsText(args[1])
	if err == nil {
		err = e.Spend(len(text))
	}
	if err != nil {
		return nil, err
	}
	parts := strings.Split(text, separator)
	return e.generate(len(parts), func(i int) (Value, error) { return e.Text(parts[i]) })
}

func (e *Evaluator) mapText(v Value, change func(string) string) (Value, error) {
	text, err := AsText(v)
	if err != nil {
		return nil, err
	}
	return e.Text(change(text))
}

func lower(e *Evaluator, args List) (Value, error)    { return e.mapText(args[0], strings.ToLower) }
func upper(e *Evaluator, args List) (Value, error)    { return e.mapText(args[0], strings.ToUpper) }
func tostring(e *Evaluator, args List) (Value, error) { return e.join(args, "") }
func tonumber(e *Evaluator, args List) (Value, error) { return e.Number(args[0]) }

var verb = regexp.MustCompile(`^%[-+0 ]{0,3}\d{0,2}(\.\d{1,2})?[svdfeg]`)

// format is printf with the verbs %s, %v, %d, %f, %e and %g.
func format(e *Evaluator, args List) (Value, error) {
	pattern, err := AsText(args[0])
	if err != nil {
		return nil, err
	}
	var parts List
	for args = args[1:]; ; {
		before, after, found := strings.Cut(pattern, "%")
		parts = append(parts, Text(before))
		if !found {
			break
		}
		if strings.HasPrefix(after, "%") {
			parts, pattern = append(parts, Text("%")), after[1:]
			continue
		}
		spec := verb.FindString(pattern[len(before):])
		if spec == "" {
			return nil, errors.New("the pattern may hold %s, %v, %d, %f, %e, %g and %%, with widths up to the limit of 99")
		}
		if len(args) == 0 {
			return nil, fmt.Errorf("there is no value for %s", spec)
		}
		part, err := e.formatOne(spec, args[0])
		if err != nil {
			return nil, err
		}
		parts, args, pattern = append(parts, Text(part)), args[1:], after[len(spec)-1:]
	}
	if len(args) > 0 {
		return nil, errors.New("there are more values than the pattern has places for")
	}
	return e.join(parts, "")
}

func (e *Evaluator) formatOne(spec string, v Value) (string, error) {
	if err := e.Spend(5 * fractionSteps); err != nil {
		return "", err
	}
	flags, letter := spec[:len(spec)-1], spec[len(spec)-1]
	if letter == 's' || letter == 'v' {
		text, err := AsText(v)
		if n, counts := v.(Number); counts && letter == 'v' {
			text = n.Describe()
		}
		return fmt.Sprintf(flags+"s", text), err
	}
	n, err := e.Number(v)
	switch {
	case err != nil:
		return "", err
	case letter != 'd':
		return fmt.Sprintf(spec, n.nearest), nil
	case !n.Whole():
		return "", fmt.Errorf("%s needs a whole number, not %s; use %%g", spec, n.Describe())
	}
	return fmt.Sprintf(spec, n.rat().Num()), nil
}
