package custom

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/formula"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/matching"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/paper"
)

// pricer takes the costs of pairs from a formula. Their powers are the paper's for
// the packets' targets, or under power_dbm those that they would have alone.
type pricer struct {
	policy *formulas
	powers paper.Pricer // nil under power_dbm
	cost   *formula.Node
	// The machine has a row for each chosen packet as b, and one of them in all rows as a.
	machine *formula.Machine
	result  int
	snrDB   []float64
	queue   []packet.Packet
}

// strongWithWeak is −pow(a.snr_db − b.snr_db, 2).
var strongWithWeak = formula.Apply("neg", formula.Apply("pow",
	formula.Apply("sub", &formula.Node{Name: "a.snr_db"}, &formula.Node{Name: "b.snr_db"}), &formula.Node{Number: 2}))

func (f *formulas) newPricer(c paper.Config) paper.Pricer {
	p := &pricer{policy: f, cost: f.program[formula.PairCost], machine: formula.NewMachine()}
	if f.program[formula.PowerDBm] != nil {
		p.cost = cmp.Or(p.cost, strongWithWeak)
	} else if p.powers = paper.NewPricer(c); p.cost == nil {
		return p.powers
	}
	p.result = p.machine.Add(p.cost)
	return p
}

func (p *pricer) Price(phase *cell.Phase, chosen []packet.Ticket, problem *matching.Problem) error {
	if p.powers != nil {
		if err := p.powers.Price(phase, chosen, problem); err != nil {
			return err
		}
	}
	n, reads := len(chosen), p.cost.Reads()
	p.queue, p.snrDB = phase.Queue, p.snrDB[:0]
	for _, t := range chosen {
		p.snrDB = append(p.snrDB, portable.Log(phase.Queue[t.Place()].Plan.SNR)/portable.NepersPerDB)
	}
	p.machine.Resize(n)
	p.load(reads>>formula.PacketVariableCount<<formula.PacketVariableCount, chosen, -1)
	least := math.Inf(1)
	for i := range chosen {
		p.load(reads&(1<<formula.PacketVariableCount-1), chosen, i)
		p.machine.Run()
		for j, cost := range p.machine.Register(p.result) {
			if problem.Cost[i*n+j] = cost; phase.Queue[chosen[i].Place()].User == phase.Queue[chosen[j].Place()].User {
				continue
			}
			if !(math.Abs(cost) <= 1e100) {
				return fmt.Errorf("the policy's pair_cost must be a number, but is %g%s: pair_cost = %s", cost, describe(p.machine, p.cost, j), p.cost.Readable())
			}
			least = min(least, cost)
		}
	}
	// Either packet may be a. Matching takes no negative cost, and a shift changes no choice.
	paper.PriceEach(phase.Queue, chosen, problem, func(i, j int) float64 { return min(problem.Cost[i*n+j], problem.Cost[j*n+i]) - least })
	return nil
}

// load fills some slots with the values of one chosen packet, or with −1 of each in turn.
func (p *pricer) load(slots formula.Slots, chosen []packet.Ticket, only int) {
	for ; slots != 0; slots &= slots - 1 {
		slot := bits.TrailingZeros64(slots)
		values, variable := p.machine.Register(slot), slot%formula.PacketVariableCount
		for row := range values {
			i := row
			if only >= 0 {
				i = only
			}
			if values[row] = p.snrDB[i]; variable != formula.SNRDB {
				values[row] = p.policy.machine.Register(variable)[chosen[i].Place()]
			}
		}
	}
}

func (p *pricer) Pair(chosen []packet.Ticket, i, j int) cell.Pair {
	if p.powers != nil {
		return p.powers.Pair(chosen, i, j)
	}
	a, b := chosen[i].Place(), chosen[j].Place()
	if p.queue[b].Plan.SNR > p.queue[a].Plan.SNR {
		a, b = b, a
	}
	return cell.Pair{Places: [2]int{a, b}, SNRs: [2]float64{p.queue[a].Plan.SNR, p.queue[b].Plan.SNR}}
}
