package expr

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
)

func asObject(v Value) (Object, error) {
	if object, ok := v.(Object); ok {
		return object, nil
	}
	return nil, fmt.Errorf("expected an object such as { a = 1 }, not %s", v.Describe())
}

func objectKeys(e *Evaluator, args List) (Value, error) {
	object, err := asObject(args[0])
	if err != nil {
		return nil, err
	}
	keys, _, err := e.entries(object)
	return keys, err
}

func objectValues(e *Evaluator, args List) (Value, error) {
	object, err := asObject(args[0])
	if err != nil {
		return nil, err
	}
	_, values, err := e.entries(object)
	return values, err
}

func lookup(e *Evaluator, args List) (Value, error) {
	object, err := asObject(args[0])
	if err != nil {
		return nil, err
	}
	key, err := keyFor(object, args[1])
	if err != nil {
		return nil, err
	}
	if err := e.Spend(len(object)); err != nil {
		return nil, err
	}
	if _, present := object[key]; !present && len(args) == 3 {
		return args[2], e.Spend(itemSteps)
	}
	return index(object, args[1])
}

// keyFor returns a value as a key. A number is any key that spells it: 1e-5 finds
// "0.00001" and "1e-5" alike.
func keyFor(object Object, v Value) (string, error) {
	const mostSpellings = 1000
	key, err := AsText(v)
	n, counts := v.(Number)
	if _, present := object[key]; present || !counts || len(object) > mostSpellings {
		return key, err
	}
	var spellings []string
	for other := range object {
		if x, err := strconv.ParseFloat(other, 64); err == nil && x == n.nearest {
			spellings = append(spellings, other)
		}
	}
	if spellings != nil {
		key = slices.Min(spellings)
	}
	return key, nil
}

func merge(e *Evaluator, args List) (Value, error) {
	merged := Object{}
	for _, arg := range args {
		object, err := asObject(arg)
		if err == nil {
			err = e.Spend(entrySteps * (len(object) + 2))
		}
		if err != nil {
			return nil, err
		}
		maps.Copy(merged, object)
	}
	return merged, nil
}
