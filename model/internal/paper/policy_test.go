package paper

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/blocklength"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/decode"
	"github.com/fivenines/fivenines/model/internal/fading"
	"github.com/fivenines/fivenines/model/internal/layout"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/sample"
	"github.com/fivenines/fivenines/model/internal/traffic"
)

// testCell is a cell with its traffic.
type testCell struct {
	Config
	arrivals *sample.Count
}

// noma returns a cell at rate 2 with two retransmissions.
func noma(combining decode.Combining, pairAll bool, users, blocks int, load, target float64) testCell {
	link := decode.Link{LastRound: 2, Rate: 2, Residual: portable.Expm1(2 * math.Ln2), Budget: target, Code: blocklength.NewCode(2, 50), FadeDrop: 1e-6, MaxPower: math.Inf(1)}
	return testCell{
		Config{Symbols: 50, PairAll: pairAll, Cell: cell.Config{Config: decode.Config{Combining: combining, Antennas: 1, Links: []decode.Link{link}}, Blocks: blocks, Capacity: 2 * blocks}},
		sample.NewBinomial(users, load/float64(users)),
	}
}

func newCell(config testCell, users int, policy cell.Policy) *cell.Cell {
	parts := cell.Parts{
		Traffic: func() traffic.Model { return &traffic.Random{Counts: [2]*sample.Count{config.arrivals}} },
		Fading:  func(s *sample.Sampler) fading.Law { return fading.NewRayleigh(1, s) },
		Decoder: decode.NewThreshold,
	}
	if config.Cell.Combining == decode.ShortBlocks {
		parts.Decoder = decode.NewShortBlocks
	}
	c := cell.New(config.Cell, parts, layout.New(layout.Config{Users: users, Spread: layout.Even, MinDistance: 20, MaxDistance: 120, PathlossExponent: 2}), policy)
	c.Sampler.Restart(1, 0, 0)
	return c
}

func TestAdmissionFollowsThePriorities(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		// The plain twin: last rounds by rising power, then the rest by falling regret.
		var tickets, last, earlier []packet.Ticket
		value := make([]float64, 2+rng.IntN(60))
		for place := range value {
			value[place] = math.Exp(60*rng.Float64() - 30)
			if rng.IntN(4) == 0 {
				last = append(last, LastRoundTicket(place, value[place]))
			} else {
				earlier = append(earlier, RegretTicket(place, value[place]))
			}
		}
		tickets = slices.Concat(last, earlier)
		rng.Shuffle(len(tickets), reflect.Swapper(tickets))
		slices.SortFunc(last, func(a, b packet.Ticket) int { return int(math.Copysign(1, value[a.Place()]-value[b.Place()])) })
		slices.SortFunc(earlier, func(a, b packet.Ticket) int { return int(math.Copysign(1, value[b.Place()]-value[a.Place()])) })
		room := rng.IntN(len(value))
		got, _ := Admit(tickets, room)
		want := slices.Concat(last, earlier)[:room]
		if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
			t.Fatalf("admitted %x, want %x", got, want)
		}
	}
}

// pairWatcher counts the pairs that had been paired before.
type pairWatcher struct {
	cell.Policy
	repeats, ofOneUser int
}

func (w *pairWatcher) Decide(phase *cell.Phase, d *cell.Decision) error {
	err := w.Policy.Decide(phase, d)
	for _, pair := range d.Pairs {
		a, b := &phase.Queue[pair.Places[0]], &phase.Queue[pair.Places[1]]
		if a.User == b.User {
			w.ofOneUser++
		}
		if a.WasPairedWith(&b.Header) {
			w.repeats++
		}
	}
	return err
}

func TestForbiddenPairsAreNeverMade(t *testing.T) {
	for _, combining := range []decode.Combining{decode.Chase, decode.Incremental, decode.ShortBlocks} {
		config := noma(combining, true, 2, 10, 1.9, 0.3)
		w := &pairWatcher{Policy: New(config.Config)}
		c := newCell(config, 2, w)
		for range 3000 {
			c.Advance()
		}
		if w.ofOneUser > 0 || (w.repeats == 0) != (combining == decode.Chase) {
			t.Errorf("combining %d: %d pairs of one user, and %d repeated, which only Chase combining must not", combining, w.ofOneUser, w.repeats)
		}
	}
}
