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
	"github.com/fivenines/fivenines/model/internal/random"
)

// noma returns a cell at rate 2 with two retransmissions.
func noma(combining cell.Combining, pairAll bool, users, blocks int, load, target float64) Config {
	c := Config{Rate: 2, TargetBLER: target, FadeDrop: 1e-6, Symbols: 50, PairAll: pairAll, Cell: cell.Config{
		Combining: combining, Blocks: blocks, Capacity: 2 * blocks, LastRound: 2, Residual: portable.Expm1(2 * math.Ln2), Budget: target,
		Antennas: 1, MaxPower: math.Inf(1), Code: blocklength.NewCode(2, 50),
	}}
	c.Cell.Traffic.Counts[0] = random.NewBinomial(users, load/float64(users))
	return c
}

func newCell(config Config, users int, policy cell.Policy) *cell.Cell {
	c := cell.New(config.Cell, cell.NewUsers(cell.Layout{Users: users, Spread: cell.Even, MinDistance: 20, MaxDistance: 120, PathlossExponent: 2}), policy)
	c.Restart(1, 0, 0)
	return c
}

func TestAdmissionFollowsThePriorities(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		// The plain twin: last rounds by rising power, then the rest by falling regret.
		var tickets, last, earlier []cell.Ticket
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
		slices.SortFunc(last, func(a, b cell.Ticket) int { return int(math.Copysign(1, value[a.Place()]-value[b.Place()])) })
		slices.SortFunc(earlier, func(a, b cell.Ticket) int { return int(math.Copysign(1, value[b.Place()]-value[a.Place()])) })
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
	for _, combining := range []cell.Combining{cell.Chase, cell.Incremental, cell.ShortBlocks} {
		config := noma(combining, true, 2, 10, 1.9, 0.3)
		w := &pairWatcher{Policy: New(config)}
		c := newCell(config, 2, w)
		for range 3000 {
			c.Advance()
		}
		if w.ofOneUser > 0 || (w.repeats == 0) != (combining == cell.Chase) {
			t.Errorf("combining %d: %d pairs of one user, and %d repeated, which only Chase combining must not", combining, w.ofOneUser, w.repeats)
		}
	}
}
