package custom

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/point/formula"
	"github.com/fivenines/fivenines/model/internal/cell"
)

// fill gives the machine those variables of each packet that the formulas read.
func (f *formulas) fill(phase *cell.Phase) {
	queue := phase.Queue
	f.machine.Resize(len(queue))
	if f.needsPaper {
		f.papers, f.regrets = slices.Grow(f.papers[:0], len(queue))[:len(queue)], slices.Grow(f.regrets[:0], len(queue))[:len(queue)]
		for i := range queue {
			f.papers[i], f.regrets[i] = f.Paper(&queue[i], phase.Users)
		}
	}
	// The usual ones share a loop, which costs less than asking whether they are read.
	const usual = 1<<formula.Round | 1<<formula.Attempts | 1<<formula.PathlossDB
	rounds, attempts, pathloss := f.machine.Register(formula.Round), f.machine.Register(formula.Attempts), f.machine.Register(formula.PathlossDB)
	for i := range queue {
		p := &queue[i]
		rounds[i], attempts[i], pathloss[i] = float64(p.Round), float64(p.Attempts()), phase.Users.PathlossDB[p.User]
	}
	for reads := f.reads &^ usual; reads != 0; reads &= reads - 1 {
		variable := bits.TrailingZeros64(reads)
		for i, values := 0, f.machine.Register(variable); i < len(values); i++ {
			values[i] = f.value(phase, variable, i)
		}
	}
}

func (f *formulas) value(phase *cell.Phase, variable, place int) float64 {
	switch p := &phase.Queue[place]; variable {
	case formula.RoundsLeft:
		return float64(f.Cell.Links[p.Class].Deadline - p.Round)
	case formula.Distance:
		return phase.Users.Distance[p.User]
	case formula.Residual:
		return p.Residual
	case formula.ErrorBudget:
		return f.Budget(p)
	case formula.Gain:
		return p.Gain
	case formula.LastGain:
		return phase.Memory.LastGain(p.User)
	case formula.LossesInRow:
		return float64(phase.Memory.LossesInRow(p.User))
	case formula.Class:
		return float64(p.Class)
	case formula.User:
		return float64(p.User) + 1
	case formula.Queued:
		return float64(len(phase.Queue))
	case formula.Capacity:
		return float64(f.Cell.Capacity)
	case formula.PaperTarget:
		return f.papers[place].Failure
	case formula.PaperPowerDBm:
		return f.PowerDBm(p, f.papers[place].SNR)
	case formula.PaperRegret:
		return f.regrets[place]
	}
	return phase.Sampler.Random(phase.Queue[place].Owner)
}

// fault describes a formula's impossible result for a packet.
func (f *formulas) fault(phase *cell.Phase, which, place int, wanted string) error {
	n, p := f.program[which], &phase.Queue[place]
	return fmt.Errorf("the policy's %s must be %s, but is %g for a packet of user %d in round %d%s: %[1]s = %[7]s",
		formula.Names[which], wanted, f.result(which)[place], p.User+1, p.Round, describe(f.machine, n, place), n.Readable())
}

// describe lists the values that a formula read in one row of a machine.
func describe(m *formula.Machine, n *formula.Node, row int) string {
	var values []string
	var visit func(*formula.Node)
	visit = func(n *formula.Node) {
		for _, operand := range n.Operands {
			visit(operand)
		}
		if n.Operands == nil && n.Name != "" {
			values = append(values, fmt.Sprintf("%s = %.6g", n.Name, m.Register(formula.Slot(n.Name))[row]))
		}
	}
	if visit(n); values == nil {
		return ""
	}
	return " (" + strings.Join(slices.Compact(slices.Sorted(slices.Values(values))), ", ") + ")"
}
