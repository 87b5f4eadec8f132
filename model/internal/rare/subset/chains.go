package subset

import (
	"cmp"
	"slices"

	"github.com/fivenines/fivenines/model/internal/sample"
)

// Long chains get farther from their starting points, and few of them can all be stuck.
const longestChain, shortestChain, fewestChains = 32, 8, 8

// inCrowds is how many times as many steps a chain needs to forget its start where subjects meet on blocks.
const inCrowds = 3

func (s *System) slowness() int {
	if s.Blocks > 0 {
		return inCrowds
	}
	return 1
}

// stage runs the chains that multiply one stage's episodes. They all follow one law, which
// keeps that of the episodes on any route with effort. So a chain may cross from one route to
// another, and no route keeps the others from the trouble that they lead to.
type stage struct {
	*Search
	rungs  []Rung
	length int      // of every chain, or they would not keep that law
	tutors []*tutor // by route; nil unless the kernels are being tuned
	// umbrella is set where the routes get episodes in proportion to their efforts. The chains then dwell
	// in that proportion too, and their weights make up for it, as in umbrella sampling. Otherwise a chain of a
	// route with little effort would bring its heavy weight into one that matters.
	umbrella bool
	emit     func(particle)
}

// newStage takes the most episodes that any route is to get.
func (s *Search) newStage(rungs []Rung, episodes int, emit func(particle)) *stage {
	length := min(max(episodes/fewestChains, shortestChain), longestChain*s.slowness())
	return &stage{Search: s, rungs: rungs, length: length, tutors: make([]*tutor, len(rungs)), emit: emit}
}

// share divides each particle among its routes by their efforts, and passes on those that get none.
func (g *stage) share(particles []particle) (bins [][]particle) {
	bins = make([][]particle, len(g.rungs))
	for _, p := range particles {
		all := effortOn(g.rungs, p.Margins())
		if all == 0 {
			g.emit(p)
			continue
		}
		for route := range g.rungs {
			if effort := g.rungs[route].effortOn(&p.Margins()[route]); effort > 0 {
				p.holders++
				bins[route] = append(bins[route], particle{p.state, p.weight * effort / all, p.descent})
			}
		}
		g.release(p.state)
	}
	return bins
}

// multiply replaces particles by about n others of the same total weight. The chains start from
// a systematic sample of them.
func (g *stage) multiply(bin []particle, n int) {
	total, chains := 0.0, max(n/g.length, 1)
	for _, p := range bin {
		total += p.weight
	}
	spacing := total / float64(chains)
	next := float64(g.Noise.Uniform() * spacing)
	for _, p := range bin {
		for next -= p.weight; next < 0 && !g.halted(); next += spacing {
			g.runChain(p, spacing/float64(g.length))
		}
		g.release(p.state)
	}
}

// runChain starts with that weight for each of its steps.
func (g *stage) runChain(start particle, first float64) {
	at, weight, stays := start.state, first, 0.0
	effort := effortOn(g.rungs, start.Margins())
	at.holders++
	for range g.length {
		if next := g.step(at, weight); next != nil {
			if stays > 0 {
				g.emit(particle{at, float64(stays * weight), start.descent})
			} else {
				g.release(at)
			}
			if at, stays = next, 0; g.umbrella {
				weight = first * (effort / effortOn(g.rungs, at.Margins()))
			}
		}
		stays++
	}
	g.emit(particle{at, float64(stays * weight), start.descent})
}

// propose draws a move, and the level whose subject it is about.
func (g *stage) propose(route int, m *Margin) (turn float64, kind int, move sample.Move) {
	// The numbers of the packet whose turn comes next would otherwise come down unchanged from a few
	// ancestors, just when the levels begin to choose among them.
	const nextInTurn = 0.15
	// A chain that has met its goal early gives this share of its steps to the packet that it follows from there.
	// The steps about the goal seldom change that packet, so the few such chains would otherwise never move.
	const beyondGoal = 0.3
	rung := &g.rungs[route]
	switch turn = rung.Level; {
	case m.hasTurnAfter(turn) && g.Noise.Uniform() < nextInTurn:
		kind, move = g.redraw(m.subjectAt(turn + 1))
		return turn + 1, kind, move
	case g.Routes[route].Optional && turn < 0 && g.Noise.Uniform() < beyondGoal:
		turn = 0
	}
	kind, move = rung.kernel.draw(g.moves, m.subjectAt(turn), &g.Noise)
	return turn, kind, move
}

// step is one of Metropolis and Hastings's, along one of the routes that the episode is on.
// It returns nil if the chain stays where it is.
func (g *stage) step(at *state, weight float64) *state {
	route, effort := g.chooseRoute(at.Margins())
	before, rung, tutor := &at.Margins()[route], &g.rungs[route], g.tutors[route]
	turn, kind, move := g.propose(route, before)
	if turn > max(rung.Level, 0) { // a redraw says nothing of the kernel
		tutor = nil
	}
	subject := before.subjectAt(turn)
	if !at.tape.Changes(&move) {
		tutor.learn(kind, true, before.Value, before.Value)
		return nil
	}
	next := g.newState()
	next.tape.Replay(&at.tape, move, &g.Noise)
	g.episodes++
	need, ofPhase := Need{move.Only, route, rung.Level}, g.moves[kind].ofPhase
	if ofPhase {
		need.Subject = nil
	}
	ran := next.Run(&next.tape, at.Episode, need)
	if !ran {
		g.refused += weight
	}
	after := &next.Margins()[route]
	if ran && after.Value >= g.Routes[route].Goal {
		g.glimpsed[route].add(weight)
	}
	// A move of the subject's numbers can be reversed only while it stays the subject.
	later := after.subjectAt(turn)
	stays := ran && after.Value >= rung.Level && (move.Only == nil || *later == *subject || ofPhase && later.Arrival == subject.Arrival)
	if tutor.learn(kind, stays, before.Value, after.Value); stays {
		if g.umbrella {
			return next
		}
		// The way back is less likely where other routes compete with this one.
		if back := effortOn(g.rungs, next.Margins()); back <= effort || back*g.Noise.Uniform() < effort {
			return next
		}
	}
	g.release(next)
	return nil
}

// chooseRoute draws one of an episode's routes by their efforts, and returns the sum of those.
func (g *stage) chooseRoute(margins []Margin) (chosen int, all float64) {
	for route := range g.rungs {
		if effort := g.rungs[route].effortOn(&margins[route]); effort > 0 {
			if all += effort; all == effort || all*g.Noise.Uniform() < effort {
				chosen = route
			}
		}
	}
	return chosen, all
}

func mostEffort(rungs []Rung) float64 {
	return slices.MaxFunc(rungs, func(a, b Rung) int { return cmp.Compare(a.Effort, b.Effort) }).Effort
}
