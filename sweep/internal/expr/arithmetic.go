package expr

import (
	"errors"
	"math"
	"math/big"
)

var errDivideByZero = errors.New("division by zero; change the divisor, or guard it as in x == 0 ? 0 : 1 / x")

// Arithmetic returns a op b exactly, for op one of + - * / %.
func (e *Evaluator) Arithmetic(a Number, op byte, b Number) (Number, error) {
	if b.nearest == 0 && (op == '/' || op == '%') {
		return Number{}, errDivideByZero
	}
	if n, ok := shortArithmetic(a, op, b); ok {
		return n, e.Spend(itemSteps)
	}
	x, y := a.rat(), b.rat()
	if err := e.Spend(fractionSteps + (bits(x)+bits(y))/3); err != nil {
		return Number{}, err
	}
	return fraction(fractionArithmetic(x, op, y))
}

func fractionArithmetic(x *big.Rat, op byte, y *big.Rat) *big.Rat {
	z := new(big.Rat)
	switch op {
	case '+':
		return z.Add(x, y)
	case '-':
		return z.Sub(x, y)
	case '*':
		return z.Mul(x, y)
	case '/':
		return z.Quo(x, y)
	}
	z.Quo(x, y)
	z.SetInt(new(big.Int).Quo(z.Num(), z.Denom()))
	return z.Sub(x, z.Mul(z, y))
}

// Bounds on a short decimal, digits/scale, that keep every result under 15
// digits, which a float64 reads back exactly.
const maxShortDigits, maxShortScale = 2e7, 1e7

func (n Number) short() (digits, scale int64, ok bool) {
	for s := 1.0; n.exact == nil && s <= maxShortScale; s *= 10 {
		if d := math.Round(n.nearest * s); math.Abs(d) <= maxShortDigits && d/s == n.nearest {
			return int64(d), int64(s), true
		}
	}
	return 0, 0, false
}

// shortArithmetic is the quick way for the short decimals that people type.
func shortArithmetic(a Number, op byte, b Number) (n Number, ok bool) {
	aDigits, aScale, aShort := a.short()
	bDigits, bScale, bShort := b.short()
	if !aShort || !bShort {
		return n, false
	}
	x, y := aDigits*bScale, bDigits*aScale // over the common scale
	switch op {
	case '+':
		x += y
	case '-':
		x -= y
	case '*':
		x = aDigits * bDigits
	case '%':
		x %= y
	case '/':
		n = Decimal(float64(x) / float64(y))
		digits, scale, ok := n.short()
		return n, ok && digits*y == x*scale // may wrap, but the two sides differ by far less than 2^64
	}
	return Decimal(float64(x) / float64(aScale*bScale)), true
}
