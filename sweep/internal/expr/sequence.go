package expr

import (
	"errors"
	"fmt"
	"math"
)

// steps counts from first to last, both included. The step defaults to 1.
func steps(e *Evaluator, args []Number) (Value, error) {
	args = append(args, Decimal(1))
	first, last, step := args[0], args[1], args[2]
	strides, err := e.strides(first, last, step)
	if err != nil {
		return nil, err
	}
	if strides < 0 {
		return nil, wrongWay(first, last, step)
	}
	if strides < 1 && last.nearest > 0 && step.nearest >= math.Abs(first.nearest)+2*last.nearest { // MATLAB's first:step:last
		return nil, fmt.Errorf("a step of %s from %s jumps past %s at once; the step comes last", step.Describe(), first.Describe(), last.Describe())
	}
	return e.progression(first, step, math.Floor(strides)+1)
}

// halfOpenRange counts from first, which defaults to 0, and stops short of end.
func halfOpenRange(e *Evaluator, args []Number) (Value, error) {
	if len(args) == 1 {
		args = []Number{{}, args[0]}
	}
	first, end, step := args[0], args[1], Decimal(1)
	if len(args) == 3 {
		step = args[2]
	} else if end.nearest < first.nearest {
		step = Decimal(-1)
	}
	strides, err := e.strides(first, end, step)
	if err != nil {
		return nil, err
	}
	if strides < 0 {
		return nil, wrongWay(first, end, step)
	}
	return e.progression(first, step, math.Ceil(strides))
}

func wrongWay(first, last, step Number) error {
	return fmt.Errorf("a step of %s never gets from %s to %s; the step comes last, and is negative to count down", step.Describe(), first.Describe(), last.Describe())
}

func linspace(e *Evaluator, args []Number) (Value, error) {
	first, last, count := args[0], args[1], args[2]
	if !count.Whole() || count.nearest < 1 {
		return nil, fmt.Errorf("the count must be a whole number from 1 up, not %s; to give a step, use steps", count.Describe())
	}
	step, err := e.divideSpan(first, last, Decimal(max(1, count.nearest-1)))
	if err != nil {
		return nil, err
	}
	return e.progression(first, step, count.nearest)
}

func logspace(e *Evaluator, args []Number) (Value, error) {
	if a, b := args[0].nearest, args[1].nearest; min(a, b) > 0 && max(a, b) <= 0.1 {
		return nil, errors.New("the ends are exponents of ten; for 1e-5 to 1e-3, write logspace(-5, -3, 3)")
	}
	spaced, err := linspace(e, args)
	if err != nil {
		return nil, err
	}
	exponents := AsList(spaced)
	return e.generate(len(exponents), func(i int) (Value, error) {
		return onNumbers(pow)(e, List{Decimal(10), exponents[i]})
	})
}

// strides returns how many steps lead from first to last.
func (e *Evaluator) strides(first, last, step Number) (float64, error) {
	if step.nearest == 0 {
		return 0, errors.New("the step must not be 0")
	}
	n, err := e.divideSpan(first, last, step)
	return n.nearest, err
}

// divideSpan returns (last − first)/divisor.
func (e *Evaluator) divideSpan(first, last, divisor Number) (Number, error) {
	span, err := e.Arithmetic(last, '-', first)
	if err != nil {
		return span, err
	}
	return e.Arithmetic(span, '/', divisor)
}

func (e *Evaluator) progression(first, step Number, count float64) (Value, error) {
	if count > maxItems {
		return nil, errLongList
	}
	item := first
	return e.generate(int(count), func(i int) (v Value, err error) {
		if i > 0 {
			item, err = e.Arithmetic(item, '+', step)
		}
		return item, err
	})
}
