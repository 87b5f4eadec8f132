package subset

import "github.com/fivenines/fivenines/model/internal/sample"

// Search runs the episodes of a system. It serves one goroutine.
type Search struct {
	System
	// Noise gives every random number.
	Noise sample.Stream
	// Faulty is set once an ordinary episode has had no result.
	Faulty bool

	moves    []moveKind
	untuned  kernel
	free     []*state
	episodes int
	refused  float64    // the weight of the chains' steps that had no result
	glimpsed []glimpses // by route
}

// glimpses are the weights of the steps that met a route's goal, accepted or not.
type glimpses struct{ total, heaviest float64 }

func (g *glimpses) add(weight float64) { g.total, g.heaviest = g.total+weight, max(g.heaviest, weight) }

// New prepares to search a system.
func New(system System) *Search {
	moves := system.moveKinds()
	return &Search{System: system, moves: moves, untuned: newKernel(len(moves)), glimpsed: make([]glimpses, len(system.Routes))}
}

// state is an episode with its tape. It does not change while anything holds it.
type state struct {
	Episode
	tape    sample.Tape
	holders int
}

type particle struct {
	*state
	weight  float64
	descent *descent // only in a pilot run
}

// descent is the route whose chain made a particle at a stage, and so on back.
type descent struct {
	stage, route int
	earlier      *descent
}

func (d *descent) took(stage, route int) bool {
	for ; d != nil && d.stage >= stage; d = d.earlier {
		if d.stage == stage && d.route == route {
			return true
		}
	}
	return false
}

func (s *Search) newState() *state {
	if n := len(s.free); n > 0 {
		st := s.free[n-1]
		s.free, st.holders = s.free[:n-1], 1
		return st
	}
	return &state{Episode: s.NewEpisode(), holders: 1}
}

func (s *Search) release(st *state) {
	if st.holders--; st.holders == 0 {
		s.free = append(s.free, st)
	}
}

func (s *Search) halted() bool { return s.Faulty || s.Stopped() }

// roots emits ordinary episodes of that total weight.
func (s *Search) roots(n int, weight float64, emit func(particle)) {
	for i := 0; i < n && !s.halted(); i++ {
		st := s.newState()
		st.tape.Record(&s.Noise)
		if s.episodes++; !st.Run(&st.tape, nil, Need{}) {
			s.Faulty = true
			return
		}
		emit(particle{state: st, weight: weight / float64(n)})
	}
}
