package model

import (
	"cmp"
	"math/bits"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/formula"
	"github.com/fivenines/fivenines/model/internal/cell"
)

// sendingRounds has a bit for each round in which a device sends unless it has heard of its success.
func (s Scenario) sendingRounds() (rounds uint8) {
	copies := max(s.Repetitions, 1)
	for round := range s.Retransmissions + 1 {
		if s.Access != GrantFree || round%(copies+s.FeedbackDelay) < copies {
			rounds |= 1 << round
		}
	}
	return rounds
}

// Rounds is the most phases in which the fate of a valid scenario's packet is open. That is one more
// than its retransmissions, but under [GrantFree] it ends with the last copy.
func (s Scenario) Rounds() (rounds int) {
	for _, c := range s.ByClass() {
		rounds = max(rounds, bits.Len8(c.sendingRounds()))
	}
	return rounds
}

// ReceivedSNR is what a device aims at under [GrantFree], as a ratio.
func (s Scenario) ReceivedSNR() float64 {
	const usualDB = 10
	return portable.FromDecibels(or(s.ReceivedSNRDB, usualDB))
}

func (s Scenario) validateGrantFree(f *faults) {
	const mostCopies, longestDelay, mostDB = 8, 8, 100
	if s.Access != GrantFree {
		return
	}
	if s.HARQ == FiniteIR {
		f.add("harq", "= \"finite_ir\" cannot be combined with access = \"grant_free\", since no device knows its gain; use \"cc\" or \"ir\"")
	}
	if s.GrantLoss != 0 {
		f.add("grant_loss", "cannot be combined with access = \"grant_free\", which has no grants; leave it out")
	}
	f.within("repetitions", float64(cmp.Or(s.Repetitions, 1)), 1, mostCopies)
	f.within("feedback_delay", float64(s.FeedbackDelay), 0, longestDelay)
	f.within("received_snr_db", or(s.ReceivedSNRDB, 0), -mostDB, mostDB)
}

// validateGrantFreeFormulas lets priority and pair_cost pass, which are ignored.
func validateGrantFreeFormulas(program formula.Program, f *faults) {
	const unknown = 1<<formula.Queued | 1<<formula.Capacity | 1<<formula.Residual | 1<<formula.ErrorBudget | formula.OfThePaper
	for _, which := range []int{formula.Send, formula.Target} {
		if program[which] != nil {
			f.add("policy", "has %s, which cannot be combined with access = \"grant_free\"; give only power_dbm", formula.Names[which])
		}
	}
	for reads := program[formula.PowerDBm].Reads() & unknown; reads != 0; reads &= reads - 1 {
		f.add("policy", "uses %s, which a device cannot know with access = \"grant_free\"", formula.PacketVariables[bits.TrailingZeros64(reads)])
	}
}

// aimed is the paper's policy under grant-free access: each device keeps to the SNR that it aims at.
type aimed struct{}

func (aimed) Decide(*cell.Phase, *cell.Decision) error { return nil }
