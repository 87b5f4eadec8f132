package targets

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
)

// generalTable is the policy for any budget, for packets that another policy has
// handled. Its nodes are even in the log-odds of the budget and, under incremental
// redundancy, in √γ.
type generalTable struct {
	least, perStep float64
	byRounds       [][]generalNode // from two rounds left on; for each step of γ, all budgets
}

const (
	budgetSteps   = 96
	residualSteps = 24
)

// generalNode has the target's log-odds, and the logarithms of the expected SNR
// over γ if this round is used and if it is skipped.
type generalNode struct{ target, sent, skipped float64 }

func logOdds(p float64) float64     { return portable.Log(p / (1 - p)) }
func fromLogOdds(x float64) float64 { return 1 / (1 + portable.Exp(-x)) }

func (p *Policy) tabulate() *generalTable {
	t := &generalTable{least: logOdds(p.config.TargetBLER)}
	t.perStep = (logOdds(loosestTarget) - t.least) / budgetSteps
	solve := func(residual, budget float64, rounds int) (target, cost float64) {
		if p.config.Incremental {
			return p.incremental(residual, budget, rounds)
		}
		all, cost := p.Chase(budget, rounds)
		return all[0], cost
	}
	rows := 1
	if p.config.Incremental {
		rows = residualSteps + 1
	}
	for rounds := 2; rounds <= p.config.Retransmissions; rounds++ {
		var nodes []generalNode
		for i := range rows * (budgetSteps + 1) {
			root := float64(i/(budgetSteps+1)) / residualSteps
			residual := max(p.fullResidual*root*root, leastResidual)
			budget := fromLogOdds(t.least + float64(float64(i%(budgetSteps+1))*t.perStep))
			target, sent := solve(residual, budget, rounds)
			_, skipped := solve(residual, budget, rounds-1)
			nodes = append(nodes, generalNode{logOdds(min(target, loosestTarget)), portable.Log(sent), portable.Log(skipped)})
		}
		t.byRounds = append(t.byRounds, nodes)
	}
	return t
}

// PlanFrom returns the plan of a packet with that γ and Θ, whatever policy brought
// it there. It has that many rounds left, this one included, and was sent before.
func (p *Policy) PlanFrom(residual, budget float64, rounds int) Plan {
	if rounds == 1 || budget >= loosestTarget {
		return Plan{Target: budget, SNR: p.snrPerResidual(budget) * residual}
	}
	t := p.general()
	nodes := t.byRounds[rounds-2]
	position := min(max((logOdds(budget)-t.least)/t.perStep, 0), budgetSteps-1e-9)
	n := along(nodes, position)
	if p.config.Incremental {
		root := min(float64(math.Sqrt(residual/p.fullResidual)*residualSteps), residualSteps-1e-9)
		nodes = nodes[int(root)*(budgetSteps+1):]
		n = along(nodes, position).towards(along(nodes[budgetSteps+1:], position), root-math.Floor(root))
	}
	target := max(fromLogOdds(n.target), budget)
	return Plan{target, p.snrPerResidual(target) * residual, max(portable.Exp(n.skipped)-portable.Exp(n.sent), 0) * residual}
}

func along(nodes []generalNode, position float64) generalNode {
	i := int(position)
	return nodes[i].towards(nodes[i+1], position-float64(i))
}

func (n generalNode) towards(m generalNode, share float64) generalNode {
	mix := func(a, b float64) float64 { return a + float64(share*(b-a)) }
	return generalNode{mix(n.target, m.target), mix(n.sent, m.sent), mix(n.skipped, m.skipped)}
}
