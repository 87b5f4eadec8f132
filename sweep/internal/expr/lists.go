package expr

import (
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"
)

var errEmptyList = errors.New("the list is empty")

func length(_ *Evaluator, args List) (Value, error) {
	switch v := args[0].(type) {
	case Object:
		return Decimal(float64(len(v))), nil
	case List:
		return Decimal(float64(len(v))), nil
	case Text, Choice:
		text, err := AsText(v)
		return Decimal(float64(utf8.RuneCountInString(text))), err
	}
	return nil, fmt.Errorf("expected a list, not %s", args[0].Describe())
}

// onList adapts a function whose first argument is a list.
func onList(f func(*Evaluator, List) (Value, error)) func(*Evaluator, List) (Value, error) {
	return func(e *Evaluator, args List) (Value, error) {
		if _, err := asItems(args[0]); err != nil {
			return nil, err
		}
		return f(e, args)
	}
}

func concat(e *Evaluator, args List) (Value, error) { return e.concat(args) }

func (e *Evaluator) concat(lists List) (List, error) {
	n := 0
	for _, list := range lists {
		n += len(AsList(list))
	}
	all, err := e.newList(n)
	if err != nil {
		return nil, err
	}
	for _, list := range lists {
		all = append(all, AsList(list)...)
	}
	return all, nil
}

func flatten(e *Evaluator, args List) (Value, error) { return e.appendLeaves(nil, args[0]) }

func (e *Evaluator) appendLeaves(leaves List, v Value) (List, error) {
	if len(leaves) >= maxItems {
		return nil, errLongList
	}
	err := e.Spend(itemSteps)
	list, nested := v.(List)
	if !nested {
		return append(leaves, v), err
	}
	for i := 0; i < len(list) && err == nil; i++ {
		leaves, err = e.appendLeaves(leaves, list[i])
	}
	return leaves, err
}

func distinct(e *Evaluator, args List) (Value, error) {
	var kept List
	seen := map[string]bool{}
	for _, item := range AsList(args[0]) {
		key, err := e.Source(item)
		if err != nil {
			return nil, err
		}
		if !seen[key] {
			seen[key], kept = true, append(kept, item)
		}
	}
	return kept, nil
}

func reverse(e *Evaluator, args List) (Value, error) {
	list, err := e.concat(args)
	slices.Reverse(list)
	return list, err
}

func sorted(e *Evaluator, args List) (Value, error) {
	return onNumbers(func(e *Evaluator, numbers []Number) (Value, error) {
		if err := e.Spend(entrySteps * len(numbers)); err != nil {
			return nil, err
		}
		slices.SortFunc(numbers, compare)
		return e.generate(len(numbers), func(i int) (Value, error) { return numbers[i], nil })
	})(e, AsList(args[0]))
}

func slice(e *Evaluator, args List) (Value, error) {
	list := AsList(args[0])
	return onNumbers(func(_ *Evaluator, bounds []Number) (Value, error) {
		first, end := bounds[0].nearest, bounds[1].nearest
		if !bounds[0].Whole() || !bounds[1].Whole() || first < 0 || first > end || end > float64(len(list)) {
			return nil, fmt.Errorf("first and end must be whole numbers from 0 to %d, in order", len(list))
		}
		return slices.Clip(list[int(first):int(end)]), nil
	})(e, args[1:])
}

// element wraps around at the end of the list.
func element(e *Evaluator, args List) (Value, error) {
	list := AsList(args[0])
	if len(list) == 0 {
		return nil, errEmptyList
	}
	i, err := e.Number(args[1])
	if err == nil {
		i, err = e.Arithmetic(i, '%', Decimal(float64(len(list))))
	}
	if err != nil {
		return nil, err
	}
	return index(list, i)
}

func contains(e *Evaluator, args List) (Value, error) {
	for _, item := range AsList(args[0]) {
		if same, err := e.equal(item, args[1]); same || err != nil {
			return Bool(same), err
		}
	}
	return Bool(false), nil
}

func setproduct(e *Evaluator, args List) (Value, error) {
	n := 1
	for _, list := range args {
		n = int(min(int64(n)*int64(len(AsList(list))), maxItems+1))
	}
	return e.generate(n, func(i int) (Value, error) {
		stride := n
		return e.generate(len(args), func(k int) (Value, error) {
			list := AsList(args[k])
			stride /= len(list)
			return list[i/stride%len(list)], nil
		})
	})
}
