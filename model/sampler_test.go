package model

import (
	"testing"

	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/measure"
	"github.com/fivenines/fivenines/model/internal/sample"
)

type coinToss struct{}

func (coinToss) Decide(p *Phase) {
	for i := range min(len(p.Packets), p.Blocks) {
		p.Send(i, -90+10*p.Random())
	}
}

// If any draw bypassed the sampler's source, the streams' seed would show.
func TestAReplicationIsAFunctionOfItsTape(t *testing.T) {
	RegisterPolicy("coin_toss", 1, func(Scenario) Policy { return coinToss{} })
	forEachScheme(t, func(t *testing.T, s Scenario) {
		periodic, tied, written := smallBusyCell(s), impaired(s), impaired(s)
		periodic.Traffic, periodic.Load = Periodic, 3
		tied.Policy.Formulas, written.Policy = "send:lt(0.1,random);priority:0", PolicyChoice{Name: "coin_toss", Version: 1}
		for _, s := range []Scenario{impaired(s), periodic, tied, written} {
			sim := mustNew(t, s)
			play := func(tape *sample.Tape, seed uint64) measure.Totals {
				sim.cell.Sampler.Use(tape, sample.AllSites)
				sim.cell.Sampler.Restart(seed, 0, 0)
				sim.place(seed, 0)
				sim.cell.Empty()
				tally := measure.New(measure.Config{Users: sim.users})
				tape.NextPhase()
				sim.cell.Run(t.Context(), 200, func(r *cell.Report) { tally.Add(r, 1); tape.NextPhase() })
				return tally.Totals
			}
			var noise sample.Stream
			var first, again, moved sample.Tape
			noise.Restart(1, 0, 0)
			first.Record(&noise)
			want := play(&first, 1)
			again.Replay(&first, sample.Move{}, nil)
			moved.Replay(&first, sample.Move{Sites: sample.SitesOf(sample.Attempt), Share: 1, Step: 1}, &noise)
			if play(&again, 2) != want || play(&moved, 1) == want {
				t.Errorf("%+v: a replay differs, or a changed one does not", s)
			}
		}
	})
}
