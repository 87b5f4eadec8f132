package subset

import "github.com/fivenines/fivenines/model/internal/sample"

// Long chains get farther from their starting points, and few of them can all be stuck.
const longestChain, shortestChain, fewestChains = 24, 8, 8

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
	refused  float64 // the weight of the chains' steps that had no result
	// glimpsed, by route, is the weight of the steps that met its goal, accepted or not.
	glimpsed []float64
}

// New prepares to search a system.
func New(system System) *Search {
	moves := moveKinds(system.Rounds, system.Crowds)
	return &Search{System: system, moves: moves, untuned: newKernel(len(moves)), glimpsed: make([]float64, len(system.Routes))}
}

// state is an episode with its tape. It does not change while anything holds it.
type state struct {
	Episode
	tape    sample.Tape
	holders int
}

type particle struct {
	*state
	weight float64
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
		if s.episodes++; !st.Run(&st.tape) {
			s.Faulty = true
			return
		}
		emit(particle{st, weight / float64(n)})
	}
}

// sortIntoBins parts particles by the routes that own them.
func sortIntoBins(particles []particle, rungs []Rung) [][]particle {
	bins := make([][]particle, len(rungs))
	for _, p := range particles {
		route := owner(rungs, p.Margins())
		bins[route] = append(bins[route], p)
	}
	return bins
}

// multiply replaces a route's particles by about n others of the same law and the same total
// weight, or with 0 passes them on. Chains start from a systematic sample of them, and
// stay among the episodes that the route owns.
func (s *Search) multiply(bin []particle, rungs []Rung, route, n int, learn bool, emit func(particle)) {
	if n == 0 || len(bin) == 0 {
		for _, p := range bin {
			emit(p)
		}
		return
	}
	length := min(max(n/fewestChains, shortestChain), longestChain)
	total, chains := 0.0, max(n/length, 1)
	for _, p := range bin {
		total += p.weight
	}
	c := chain{Search: s, rungs: rungs, route: route, length: length, weight: total / float64(chains*length), emit: emit}
	if learn {
		c.tutor = newTutor(&rungs[route].kernel, s.moves, bin, route)
	}
	spacing := total / float64(chains)
	next := float64(s.Noise.Uniform() * spacing)
	for _, p := range bin {
		for next -= p.weight; next < 0 && !s.halted(); next += spacing {
			c.run(p.state)
		}
		s.release(p.state)
	}
}

type chain struct {
	*Search
	rungs         []Rung
	route, length int
	weight        float64 // of each step
	tutor         *tutor  // nil unless the kernel is being tuned
	emit          func(particle)
}

func (c *chain) run(start *state) {
	at, stays := start, 0.0
	at.holders++
	for range c.length {
		if next := c.step(at); next != nil {
			if stays > 0 {
				c.emit(particle{at, float64(stays * c.weight)})
			} else {
				c.release(at)
			}
			at, stays = next, 0
		}
		stays++
	}
	c.emit(particle{at, float64(stays * c.weight)})
}

// step is one of Metropolis's. It returns nil if the chain stays where it is.
func (c *chain) step(at *state) *state {
	before, rung := &at.Margins()[c.route], &c.rungs[c.route]
	subject := before.subjectAt(rung.Level)
	kind, move := rung.kernel.draw(c.moves, subject, &c.Noise)
	if !at.tape.Changes(&move) {
		c.tutor.learn(kind, true, before.Value, before.Value)
		return nil
	}
	next := c.newState()
	next.tape.Replay(&at.tape, move, &c.Noise)
	c.episodes++
	ran := next.Run(&next.tape)
	if !ran {
		c.refused += c.weight
	}
	after := &next.Margins()[c.route]
	if ran && after.Value >= c.Routes[c.route].Goal {
		c.glimpsed[c.route] += c.weight
	}
	// A move of the subject's numbers can be reversed only while it stays the subject.
	accepted := ran && owner(c.rungs, next.Margins()) == c.route && (move.Only == nil || *after.subjectAt(rung.Level) == *subject)
	if c.tutor.learn(kind, accepted, before.Value, after.Value); accepted {
		return next
	}
	c.release(next)
	return nil
}
