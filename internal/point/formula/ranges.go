package formula

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
)

// Range holds every value that a variable or a formula can take.
type Range struct{ Low, High float64 }

// Anything is the range of what nothing is known of.
var Anything = Range{math.Inf(-1), math.Inf(1)}

// Exactly returns the range of one number.
func Exactly(x float64) Range { return Range{x, x} }

// Case gives each variable of a packet its range. A policy is analysed over cases that
// together cover every packet.
type Case [PacketVariableCount]Range

// Range bounds a formula by interval arithmetic. It is never too narrow.
func (n *Node) Range(c *Case) Range {
	switch {
	case n.Name == "":
		return Exactly(n.Number)
	case n.Operands == nil:
		return c[Slot(n.Name)%PacketVariableCount]
	case n.Name == "if":
		test := n.Operands[0].Range(c)
		if test.Low == test.High {
			return n.Operands[2-int(test.Low)].Range(c)
		}
		a, b := n.Operands[1].Range(c), n.Operands[2].Range(c)
		return Range{min(a.Low, b.Low), max(a.High, b.High)}
	}
	a, b := n.Operands[0].Range(c), n.Operands[len(n.Operands)-1].Range(c)
	if r := rangeOf(n.Name, a, b); r.Low <= r.High { // and so neither is NaN
		return r
	}
	return Anything
}

func rangeOf(operation string, a, b Range) Range {
	at := func(x, y float64) float64 {
		var out [1]float64
		operations[operation].run(out[:], []float64{x}, []float64{y}, nil)
		return out[0]
	}
	// corners serves an operation that is monotone in each operand.
	corners := func(a, b Range) Range {
		w, x, y, z := at(a.Low, b.Low), at(a.Low, b.High), at(a.High, b.Low), at(a.High, b.High)
		return Range{min(w, x, y, z), max(w, x, y, z)}
	}
	if a.Low == a.High && b.Low == b.High {
		return Exactly(at(a.Low, b.Low))
	}
	switch operation {
	case "eq":
		return Range{0, truth(a.Low <= b.High && b.Low <= a.High, 0, 0)}
	case "abs":
		return a.size()
	case "div":
		if b.Low <= 0 && b.High >= 0 {
			return Anything
		}
	case "mod":
		most := b.size().High
		return Range{max(min(a.Low, 0), -most), min(max(a.High, 0), most)}
	case "pow":
		if b.Low == b.High && math.Mod(b.Low, 2) == 0 {
			a = a.size()
		}
		if a.Low < 0 {
			return Anything
		}
		return corners(a, b).padded()
	case "exp", "log":
		return corners(a, b).padded()
	}
	return corners(a, b)
}

func (r Range) size() Range { return Range{max(r.Low, -r.High, 0), max(-r.Low, r.High)} }

// padded allows for functions whose last bits are not monotone.
func (r Range) padded() Range {
	const rounding = 1e-12
	return Range{r.Low - float64(rounding*min(math.Abs(r.Low), math.MaxFloat64)), r.High + float64(rounding*min(math.Abs(r.High), math.MaxFloat64))}
}

// Decibels returns the range of a positive ratio in dB.
func (r Range) Decibels() Range {
	return Range{portable.Log(r.Low) / portable.NepersPerDB, portable.Log(r.High) / portable.NepersPerDB}.padded()
}
