package expr

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

const (
	maxNumeral   = 100 // characters
	maxMagnitude = 1e100
	minMagnitude = 1e-100
	maxExactBits = 256     // a longer fraction is rounded to the nearest float64
	maxSafeWhole = 1 << 53 // float64 holds every whole number under this
)

var (
	numeral        = regexp.MustCompile(`^[-+]?\d+(\.\d+)?([eE][-+]?\d+)?$`)
	errLongNumeral = fmt.Errorf("a number is past the limit of %d characters", maxNumeral)
	errMagnitude   = errors.New("this number is past the limit: other than 0, its size must be from 1e-100 to 1e100")
)

// Number is a fraction, so that 0.1 * 3 is 0.3 and 1 / 3 * 3 is 1. Numbers
// compare as their nearest float64 values do.
type Number struct {
	nearest float64
	exact   *big.Rat // nil means the shortest decimal that reads back as nearest
}

// Decimal returns the number that the shortest decimal form of x spells.
func Decimal(x float64) Number {
	if x == 0 {
		return Number{} // and never −0
	}
	return Number{nearest: x}
}

// ParseNumber reads a decimal numeral, which is checked for length and size
// before any time is spent on it.
func ParseNumber(text string) (Number, error) {
	if len(text) > maxNumeral {
		return Number{}, errLongNumeral
	}
	x, err := strconv.ParseFloat(text, 64)
	if errors.Is(err, strconv.ErrSyntax) {
		return Number{}, fmt.Errorf("%s is not a number", text)
	}
	digits, exponent, _ := strings.Cut(strings.ToLower(text), "e")
	if x == 0 && strings.Trim(digits, "+-.0") == "" && len(exponent) <= 4 {
		return Number{}, nil
	}
	if !inRange(x) {
		return Number{}, errMagnitude
	}
	if math.Abs(x) < maxSafeWhole {
		return Decimal(x), nil
	}
	exact, _ := new(big.Rat).SetString(text)
	return fraction(exact)
}

// PastLimit reports whether [ParseNumber] refused a numeral for its length or size.
func PastLimit(err error) bool { return errors.Is(err, errLongNumeral) || errors.Is(err, errMagnitude) }

func inRange(x float64) bool { return minMagnitude <= math.Abs(x) && math.Abs(x) <= maxMagnitude }

func fraction(r *big.Rat) (Number, error) {
	if r.Sign() == 0 {
		return Number{}, nil
	}
	x, _ := r.Float64()
	if !inRange(x) {
		return Number{}, errMagnitude
	}
	if bits(r) > maxExactBits || r.IsInt() && math.Abs(x) < maxSafeWhole {
		return Decimal(x), nil
	}
	return Number{x, r}, nil
}

func bits(r *big.Rat) int { return r.Num().BitLen() + r.Denom().BitLen() }

// Float returns the nearest float64.
func (n Number) Float() float64 { return n.nearest }

// Whole reports whether the number has no fractional part.
func (n Number) Whole() bool {
	return n.nearest == math.Trunc(n.nearest) && (n.exact == nil || n.exact.IsInt())
}

// Uint64 returns the number if it is exactly a uint64.
func (n Number) Uint64() (uint64, bool) {
	r := n.rat()
	return r.Num().Uint64(), r.IsInt() && r.Num().IsUint64()
}

// Describe implements [Value].
func (n Number) Describe() string {
	if n.smallWhole() {
		return strconv.FormatInt(int64(n.nearest), 10)
	}
	return strconv.FormatFloat(n.nearest, 'g', -1, 64)
}

func (n Number) smallWhole() bool { return n.Whole() && math.Abs(n.nearest) < maxSafeWhole }

// rat returns the exact value, which must not be changed.
func (n Number) rat() *big.Rat {
	if n.exact != nil {
		return n.exact
	}
	if n.smallWhole() {
		return new(big.Rat).SetInt64(int64(n.nearest))
	}
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(n.nearest, 'e', -1, 64))
	return r
}
