package expr

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/fivenines/fivenines/internal/base/portable"
)

// inexactDigits is how many significant digits of an irrational result are
// kept: few enough that log10(1000) is 3 and pow(8, 1/3) is 2.
const inexactDigits = 12

func (e *Evaluator) inexact(x float64) (Value, error) {
	if err := e.Spend(fractionSteps); err != nil {
		return nil, err
	}
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', inexactDigits-1, 64), 64)
	if !inRange(x) {
		return nil, errMagnitude
	}
	return Decimal(x), nil
}

func pow(e *Evaluator, args []Number) (Value, error) {
	base, exponent := args[0], args[1]
	switch {
	case exponent.nearest == 0:
		return Decimal(1), nil
	case base.nearest == 0 && exponent.nearest < 0:
		return nil, errDivideByZero
	case base.nearest == 0:
		return base, nil
	case base.nearest < 0 && !exponent.Whole():
		return nil, errors.New("a negative base needs a whole exponent")
	}
	if exponent.Whole() {
		r, n := base.rat(), math.Abs(exponent.nearest)
		if size := float64(bits(r)) * n; size <= 2*maxExactBits {
			return e.exactPower(r, int64(exponent.nearest), int(size))
		}
	}
	x := portable.Pow(math.Abs(base.nearest), exponent.nearest)
	if base.nearest < 0 && math.Mod(exponent.nearest, 2) != 0 {
		x = -x
	}
	return e.inexact(x)
}

func (e *Evaluator) exactPower(base *big.Rat, exponent int64, size int) (Value, error) {
	if err := e.Spend(2*fractionSteps + size/3); err != nil {
		return nil, err
	}
	above, below := base.Num(), base.Denom()
	if exponent < 0 {
		above, below, exponent = below, above, -exponent
	}
	n := big.NewInt(exponent)
	return fraction(new(big.Rat).SetFrac(new(big.Int).Exp(above, n, nil), new(big.Int).Exp(below, n, nil)))
}

func sqrt(e *Evaluator, args []Number) (Value, error) {
	if args[0].nearest < 0 {
		return nil, errors.New("x must not be negative")
	}
	return pow(e, []Number{args[0], Decimal(0.5)})
}

func exp(e *Evaluator, args []Number) (Value, error) {
	return e.inexact(portable.Exp(args[0].nearest))
}

// logarithm returns the function for a fixed base. With none, the base is its
// second argument, or else e.
func logarithm(base ...Number) func(*Evaluator, List) (Value, error) {
	return onNumbers(func(e *Evaluator, args []Number) (Value, error) {
		args = append(append(args, base...), Decimal(math.E))
		x, base := args[0].nearest, args[1].nearest
		if x <= 0 || base <= 0 || base == 1 {
			return nil, errors.New("x and the base must be above 0, and the base not 1")
		}
		if x == 1 {
			return Number{}, nil
		}
		return e.inexact(portable.Log(x) / portable.Log(base))
	})
}

func rounding(round func(float64) float64) func(*Evaluator, List) (Value, error) {
	return onNumbers(func(_ *Evaluator, args []Number) (Value, error) {
		if args[0].Whole() {
			return args[0], nil
		}
		return Decimal(round(args[0].nearest)), nil
	})
}

func abs(e *Evaluator, args []Number) (Value, error) {
	if args[0].nearest >= 0 {
		return args[0], nil
	}
	return e.Arithmetic(Number{}, '-', args[0])
}

func signum(_ *Evaluator, args []Number) (Value, error) {
	return Decimal(float64(compare(args[0], Number{}))), nil
}

func compare(a, b Number) int { return cmp.Compare(a.nearest, b.nearest) }

func least(_ *Evaluator, args []Number) (Value, error) { return slices.MinFunc(args, compare), nil }

func greatest(_ *Evaluator, args []Number) (Value, error) { return slices.MaxFunc(args, compare), nil }

func sum(e *Evaluator, args []Number) (v Value, err error) {
	var total Number
	for i := 0; i < len(args) && err == nil; i++ {
		total, err = e.Arithmetic(total, '+', args[i])
	}
	return total, err
}
