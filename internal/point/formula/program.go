package formula

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// The formulas of a policy, by their places in a [Program].
const (
	Send = iota
	Priority
	Target
	PowerDBm
	PairCost
)

// Names are those of a program's formulas.
var Names = [...]string{"send", "priority", "target", "power_dbm", "pair_cost"}

// Program is a policy's formulas. One that is nil is left to the paper's policy.
type Program [len(Names)]*Node

// String returns the program's one text, which has no spaces: "priority:round;target:0.1".
func (p Program) String() string {
	var parts []string
	for i, n := range p {
		if n != nil {
			parts = append(parts, Names[i]+":"+n.String())
		}
	}
	return strings.Join(parts, ";")
}

// Reads returns the variables that any formula uses, of either packet of a pair.
func (p Program) Reads() (slots Slots) {
	for _, n := range p {
		slots |= n.Reads()
	}
	return (slots | slots>>PacketVariableCount) & (1<<PacketVariableCount - 1)
}

// NeedsPaper reports whether the paper's plan has any part in what the program does.
func (p Program) NeedsPaper() bool {
	return p.Reads()&OfThePaper != 0 || p[Priority] == nil || p[Target] == nil && p[PowerDBm] == nil
}

// ErrTooLarge is the fault of a program with more than [MostNodes] nodes.
var ErrTooLarge = fmt.Errorf("the formulas are past the limit of %d numbers, names and operations in all", MostNodes)

// Parse is the inverse of [Program.String], and accepts nothing else.
func Parse(text string) (p Program, err error) {
	in := parser{}
	for part := range strings.SplitSeq(text, ";") {
		name, source, _ := strings.Cut(part, ":")
		i := slices.Index(Names[:], name)
		if i < 0 {
			return p, fmt.Errorf("there is no formula %.20q", name)
		}
		in.rest, in.paired = source, i == PairCost
		if p[i], err = in.node(); err != nil {
			return p, fmt.Errorf("%s: %w", name, err)
		}
	}
	switch {
	case p[Target] != nil && p[PowerDBm] != nil:
		return p, errors.New("a policy has target or power_dbm, not both")
	case p.String() != text:
		return p, errors.New("the formulas are not in their canonical form")
	}
	return p, nil
}

type parser struct {
	rest   string
	paired bool
	nodes  int
}

func (in *parser) node() (*Node, error) {
	if in.nodes++; in.nodes > MostNodes {
		return nil, ErrTooLarge
	}
	end := strings.IndexAny(in.rest+",", "(,)")
	word := in.rest[:end]
	if in.rest = in.rest[end:]; !strings.HasPrefix(in.rest, "(") {
		return in.leaf(word)
	}
	op, known := operations[word]
	if !known {
		return nil, fmt.Errorf("there is no operation %.20q", word)
	}
	operands := make([]*Node, op.operands)
	for i := range operands {
		in.skip() // Parse compares the whole text, so what is skipped need not be looked at
		var err error
		if operands[i], err = in.node(); err != nil {
			return nil, err
		}
	}
	in.skip()
	return Apply(word, operands...), nil
}

func (in *parser) skip() { in.rest = in.rest[min(1, len(in.rest)):] }

func (in *parser) leaf(word string) (*Node, error) {
	if slot := Slot(word); slot >= 0 {
		ofOne := strings.HasPrefix(word, "a.") || strings.HasPrefix(word, "b.")
		shared := slot%PacketVariableCount == Queued || slot%PacketVariableCount == Capacity
		if ofOne == (in.paired && !shared) && (in.paired || slot != SNRDB) {
			return &Node{Name: word}, nil
		}
	}
	x, err := strconv.ParseFloat(word, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return nil, fmt.Errorf("%.20q is neither a number nor a variable of this formula", word)
	}
	return &Node{Number: x}, nil
}
