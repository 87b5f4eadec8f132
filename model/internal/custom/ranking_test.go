package custom

import (
	"math"
	"slices"
	"testing"

	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/sample"
)

func ticketsUpTo(n int) (tickets []packet.Ticket) {
	for place := range n {
		tickets = append(tickets, packet.Ticket(place))
	}
	return tickets
}

func TestNoDeniedPacketOutranksAnAdmittedOne(t *testing.T) {
	var stream sample.Stream
	stream.Restart(1, 0, 0)
	lots := sample.New(1)
	lots.Restart(1, 0, 0)
	for range 5000 {
		n, kinds := 1+int(stream.Below(40)), 1+stream.Below(12)
		r, room := ranking{sampler: lots}, int(stream.Below(uint64(n+2)))
		for range n {
			r.priorities = append(r.priorities, []float64{float64(stream.Below(kinds)), math.Inf(1), math.Inf(-1)}[max(int(stream.Below(20))-17, 0)])
		}
		admitted, denied := r.admit(ticketsUpTo(n), room)
		if all := slices.Sorted(slices.Values(slices.Concat(admitted, denied))); len(admitted) != min(room, n) || !slices.Equal(all, ticketsUpTo(n)) {
			t.Fatalf("%d packets and room for %d: admitted %v, denied %v", n, room, admitted, denied)
		}
		for _, in := range admitted {
			for _, out := range denied {
				if r.priorities[out] > r.priorities[in] {
					t.Fatalf("priorities %v: packet %d was admitted before packet %d", r.priorities, in, out)
				}
			}
		}
	}
}

func TestEqualPrioritiesHaveEqualChances(t *testing.T) {
	const trials, tied, winners = 40000, 30, 12
	lots := sample.New(1)
	lots.Restart(2, 0, 0)
	r := ranking{priorities: append([]float64{1, 1}, make([]float64, tied)...), sampler: lots}
	var wins [2 + tied]float64
	for range trials {
		admitted, _ := r.admit(ticketsUpTo(len(wins)), 2+winners)
		for _, place := range admitted {
			wins[place]++
		}
	}
	const chance = float64(winners) / tied
	for place, won := range wins[2:] {
		if math.Abs(won-trials*chance) > 4.5*math.Sqrt(trials*chance*(1-chance)) {
			t.Errorf("tied packet %d won %g of %d lots, where %g were due", place, won, trials, trials*chance)
		}
	}
}
