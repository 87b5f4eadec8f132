// Package formula is the arithmetic of users' policies: its one text, and a machine
// that works it out for many packets at once, with the same bits on every processor.
// A formula has no loops and reads nothing but the variables listed here.
package formula

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// MostNodes bounds the numbers, variables and operations in all of a policy's formulas.
const MostNodes = 500

// Node is a number, a variable or an operation. True and false are 1 and 0.
type Node struct {
	Name     string // of the variable or operation; empty for a number
	Number   float64
	Operands []*Node
}

// The variables of a packet, by their places in PacketVariables.
const (
	Round = iota
	RoundsLeft
	Attempts
	Distance
	PathlossDB
	Residual
	ErrorBudget
	Gain
	Queued
	Capacity
	PaperTarget
	PaperPowerDBm
	PaperRegret
	Random
	LastGain
	LossesInRow
	Class // its place among the classes, from 0
	User  // from 1
	SNRDB // only in the cost of a pair
	PacketVariableCount
)

// PacketVariables are the names that users type. In the cost of a pair they follow
// "a." or "b.", but for queued and capacity.
var PacketVariables = [PacketVariableCount]string{
	"round", "rounds_left", "attempts", "distance", "pathloss_db", "residual", "error_budget", "gain",
	"queued", "capacity", "paper.target", "paper.power_dbm", "paper.regret", "random", "last_gain", "losses_in_row", "class", "user", "snr_db",
}

// Slots is a set of variables, with a bit for the slot of each.
type Slots = uint64

// OfThePaper has the slots of the paper's plan, and OfThePast those of what a cell must remember.
const (
	OfThePaper = 1<<PaperTarget | 1<<PaperPowerDBm | 1<<PaperRegret
	OfThePast  = 1<<LastGain | 1<<LossesInRow
)

// Slot returns a variable's place among a machine's inputs, or −1. Those of b
// follow those of a.
func Slot(name string) int {
	rest, second := strings.CutPrefix(name, "b.")
	if !second {
		rest = strings.TrimPrefix(name, "a.")
	}
	slot := slices.Index(PacketVariables[:], rest)
	if second && slot >= 0 {
		slot += PacketVariableCount
	}
	return slot
}

// Apply returns an operation in its one form: operands that can trade places are
// sorted, so that two ways to write a sum are one formula.
func Apply(operation string, operands ...*Node) *Node {
	if operations[operation].commutes && operands[1].String() < operands[0].String() {
		operands[0], operands[1] = operands[1], operands[0]
	}
	return &Node{Name: operation, Operands: operands}
}

// String returns the text that [Parse] reads, such as "add(3,mul(0.8,round))".
func (n *Node) String() string {
	return n.text(func(n *Node, operands []string) string { return n.Name + "(" + strings.Join(operands, ",") + ")" })
}

// Readable returns the formula much as a user would write it.
func (n *Node) Readable() string {
	text := n.text(func(n *Node, operands []string) string {
		if form := operations[n.Name].form; form != "" {
			return "(" + strings.NewReplacer("A", operands[0], "B", operands[len(operands)/2], "C", operands[len(operands)-1]).Replace(form) + ")"
		}
		return n.Name + "(" + strings.Join(operands, ", ") + ")"
	})
	if operations[n.Name].form != "" {
		return text[1 : len(text)-1]
	}
	return text
}

func (n *Node) text(join func(*Node, []string) string) string {
	if n.Operands == nil {
		return cmp.Or(n.Name, strconv.FormatFloat(n.Number+0, 'g', -1, 64))
	}
	operands := make([]string, len(n.Operands))
	for i, operand := range n.Operands {
		operands[i] = operand.text(join)
	}
	return join(n, operands)
}

// Size counts the nodes.
func (n *Node) Size() int {
	size := 1
	for _, operand := range n.Operands {
		size += operand.Size()
	}
	return size
}

// Reads returns the slots of the variables that the formula uses, one bit each.
// The formula may be nil.
func (n *Node) Reads() (slots Slots) {
	if n == nil {
		return 0
	}
	if n.Operands == nil && n.Name != "" {
		return 1 << Slot(n.Name)
	}
	for _, operand := range n.Operands {
		slots |= operand.Reads()
	}
	return slots
}
