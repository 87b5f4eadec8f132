// Strongest is all of fivenines with one more policy. It serves the oldest packets
// first. When blocks run short, the nearest user joins them, at a higher power.
//
//	go run ./examples/strongest run examples/strongest/sweep.hcl
package main

import (
	"cmp"
	"slices"

	"github.com/fivenines/fivenines/cli"
	"github.com/fivenines/fivenines/model"
)

type strongest struct{ gapDB float64 }

func (s strongest) Decide(p *model.Phase) {
	power := func(i int) float64 {
		return p.PowerFor(i, max(p.Packets[i].ErrorBudget, 0.1*float64(min(p.Packets[i].RoundsLeft, 1))))
	}
	var chosen []int // Packets has the older first
	for i := range min(len(p.Packets), 2*p.Blocks) {
		chosen = append(chosen, i)
	}
	for free := p.Blocks; free > 0 && len(chosen) > 0; free-- {
		oldest, others := chosen[0], slices.DeleteFunc(slices.Clone(chosen), func(i int) bool { return !p.CanPair(chosen[0], i) })
		if chosen = chosen[1:]; len(chosen) < free || len(others) == 0 {
			p.Send(oldest, power(oldest))
			continue
		}
		nearest := slices.MinFunc(others, func(a, b int) int { return cmp.Compare(p.Packets[a].PathlossDB, p.Packets[b].PathlossDB) })
		p.SendPair(nearest, power(nearest)+s.gapDB, oldest, power(oldest))
		chosen = slices.DeleteFunc(chosen, func(i int) bool { return i == nearest })
	}
}

func main() {
	model.RegisterPolicy("strongest", 1, func(s model.Scenario) model.Policy {
		gap, _ := s.Policy.Setting("gap_db")
		return strongest{gap}
	}, model.Setting{Name: "gap_db", Value: 6})
	cli.Main()
}
