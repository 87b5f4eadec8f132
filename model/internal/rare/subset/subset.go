// Package subset measures rare events by subset simulation, in any system that is a
// function of a tape of random numbers. It knows nothing of radios.
//
// An episode of the system has margins, each of which rises as some kind of trouble comes
// nearer. A route follows one margin through a ladder of levels. Stage 0 is a sample of
// ordinary episodes. Each later stage keeps those that reach the next level of any route,
// and multiplies them by Markov chains that change a few numbers at a time. An episode is
// counted at the last stage that it reaches, with its weight.
//
// The routes share one population, so trouble that one of them stumbles on is taken up by
// the others. A pilot run sets the levels. Whatever they are, the sums are unbiased.
package subset

import (
	"math"

	"github.com/fivenines/fivenines/model/internal/sample"
)

// Episode is one run of the system. An episode may be run again, and then forgets the last.
type Episode interface {
	// Run reports false if the system has no result on that tape. The origin, unless it is nil, ran on the tape that this one replays.
	Run(tape *sample.Tape, origin Episode, need Need) bool
	// Margins has one for each route.
	Margins() []Margin
	// Scores appends the quantities whose means are wanted. Only a pilot run asks.
	Scores([]float64) []float64
	// Count adds the episode to the sums.
	Count(weight float64)
}

// Need says that an episode is of no use unless its Subject, if it has one, takes a route to a level.
// The episode may stop as soon as that is ruled out.
type Need struct {
	Subject *sample.Subject
	Route   int
	Level   float64
}

// Margin is how near an episode came to one kind of trouble.
type Margin struct {
	Value   float64
	Subject sample.Subject // the packet that it is about, whose numbers matter most
	Round   int            // that it was in
	// Earlier are the packets that it is about at the levels from 0, from 1 and so on, where it
	// counts several in turn.
	Earlier []sample.Subject
	// Passed is set where it has gone on beyond a goal of 0. It is about AtGoal at the levels under that.
	Passed bool
	AtGoal sample.Subject
}

// RaiseTo takes over a higher margin from another part of the episode.
func (m *Margin) RaiseTo(other *Margin) {
	if other.Value > m.Value {
		m.Value, m.Subject, m.Round = other.Value, other.Subject, other.Round
	}
}

func (m *Margin) subjectAt(level float64) *sample.Subject {
	if m.Passed && level < 0 {
		return &m.AtGoal
	}
	if level < float64(len(m.Earlier)) && len(m.Earlier) > 0 {
		return &m.Earlier[int(max(level, 0))]
	}
	return &m.Subject
}

func (m *Margin) hasTurnAfter(level float64) bool {
	return 0 <= level && level < float64(len(m.Earlier))
}

// System is what is searched.
type System struct {
	NewEpisode func() Episode
	Routes     []Route
	Phases     int // of an episode
	Rounds     int // that a subject can have
	Classes    int // that arrive by numbers of their own
	Blocks     int // if subjects pick their own, so that trouble comes from the others on it; otherwise 0
	// Copies is set where a replay copies the phases that a move spares, so that a move of a few numbers is cheap.
	Copies bool
	// Stopped ends a run early. Its results then mean nothing.
	Stopped func() bool
}

// Route describes a margin.
type Route struct {
	// Goal is the value at which its trouble has come about, or NaN if it is a mere tail.
	Goal float64
	// Optional is set where the route is needless if its goal is common.
	Optional bool
	// Follows is set where the margin rises with another route's, up to the goal. It needs no chains till then.
	Follows bool
	// Rank says which route gets the effort for trouble that lies on several: mostly those of the highest.
	Rank int
	// OfFate is set where the margin is its subject's own, which can raise it only until it is decoded.
	OfFate bool
	// Even asks for even effort down to this probability, whatever the scores.
	Even float64
}

// Ladder is what a pilot run has chosen: for each stage from 1, a rung for each route.
type Ladder struct {
	Stages [][]Rung
	Roots  float64 // the share of a replication's episodes that stage 0 gets
}

// Rung is one route at one stage.
type Rung struct {
	Level  float64 // +Inf once the route is closed
	Effort float64 // its share of the episodes; with 0 it only keeps those that reach it
	kernel kernel
}

// effortOn is 0 for an episode under the rung's level.
func (r *Rung) effortOn(m *Margin) float64 {
	if m.Value >= r.Level {
		return r.Effort
	}
	return 0
}

// effortOn is that of all the routes that an episode is on.
func effortOn(rungs []Rung, margins []Margin) (effort float64) {
	for route := range rungs {
		effort += rungs[route].effortOn(&margins[route])
	}
	return effort
}

// reaches reports whether an episode is at the level of any route.
func reaches(rungs []Rung, margins []Margin) bool {
	for route := range rungs {
		if margins[route].Value >= rungs[route].Level {
			return true
		}
	}
	return false
}

var closed = math.Inf(1)

// Replicate counts one replication of about that many episodes. Their weights add up to
// that number, in the mean. It returns how many it ran, and how many of them were ordinary.
func (s *Search) Replicate(l *Ladder, size int) (episodes, roots int) {
	next := func(stage int) []Rung {
		if stage < len(l.Stages) {
			return l.Stages[stage]
		}
		return nil
	}
	var kept []particle
	sift := func(rungs []Rung) func(particle) {
		return func(p particle) {
			if !reaches(rungs, p.Margins()) {
				p.Count(p.weight)
				s.release(p.state)
			} else {
				kept = append(kept, p)
			}
		}
	}
	s.episodes, roots = 0, max(int(l.Roots*float64(size)), 1)
	s.roots(roots, float64(size), sift(next(0)))
	for number, rungs := range l.Stages {
		stage, reached := s.newStage(rungs, int(mostEffort(rungs)*float64(size)), sift(next(number+1))), kept
		kept, stage.umbrella = nil, true
		for route, bin := range stage.share(reached) {
			stage.multiply(bin, int(rungs[route].Effort*float64(size)))
		}
	}
	return s.episodes, roots
}
