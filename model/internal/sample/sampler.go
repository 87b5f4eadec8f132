package sample

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
)

// Sampler gives a replication its random numbers. The layout, the traffic, the channel
// and the policy each have a stream, so that scenarios are compared on the same users
// and traffic. The order in which the streams are read is part of every stored shard.
type Sampler struct {
	layout, policy   Stream
	normals          normalStream
	traffic, channel blockStream

	source Source
	taken  Sites // by the source
	asked  int   // draws of this phase that only their order tells apart

	picks
	mixture
	vector []float64 // of numbers from the source
	batch  []float64 // what grants left over of their numbers, for the attempts that follow
}

// New returns a sampler for a cell with that many users.
func New(users int) *Sampler { return &Sampler{picks: newPicks(users)} }

// RestartLayout names the stream of places and shadows.
func (s *Sampler) RestartLayout(seed, number, purpose uint64) {
	s.layout.Restart(seed, number, purpose)
}

// Restart names the other streams. It uses that purpose, the next, and that purpose plus 100, 300 and 301.
func (s *Sampler) Restart(seed, replication, purpose uint64) {
	s.traffic.restart(seed, replication, purpose)
	s.channel.restart(seed, replication, purpose+1)
	s.policy.Restart(seed, replication, purpose+100)
	s.normals.restart(seed, replication, purpose+300)
	s.resetOrder()
}

// Use lets a source answer at some sites from now on. With none, the streams answer again.
func (s *Sampler) Use(source Source, sites Sites) { s.source, s.taken = source, sites }

// BeginPhase must come before the draws of each phase.
func (s *Sampler) BeginPhase() { s.asked, s.batch = 0, s.batch[:0] }

func (s *Sampler) uniform(stream *Stream, d Draw) float64 {
	if s.taken.Has(d.Site) {
		return s.source.Uniform(d)
	}
	return stream.Uniform()
}

func (s *Sampler) ofChannel(d Draw) float64 {
	if s.taken.Has(d.Site) {
		return s.source.Uniform(d)
	}
	return s.channel.uniform()
}

func (s *Sampler) nextIndex() int {
	s.asked++
	return s.asked
}

// Places fills out with the quantiles of users' distances, from the first on.
func (s *Sampler) Places(first int, out []float64) {
	if tape, ok := s.source.(*Tape); ok && s.taken.Has(Place) && tape.places(first, out) {
		return
	}
	for i := range out {
		out[i] = s.uniform(&s.layout, Draw{Site: Place, Owner: Owner{User: uint16(first + i)}})
	}
}

// Shadow returns a user's shadowing in standard deviations.
func (s *Sampler) Shadow(user int) float64 {
	if s.taken.Has(Shadow) {
		s.source.Normals(Draw{Site: Shadow, Owner: Owner{User: uint16(user)}}, s.normal[:])
		return s.normal[0]
	}
	return s.layout.Normal()
}

// Clock returns a whole number under n.
func (s *Sampler) Clock(n uint64) uint64 {
	if s.taken.Has(Clock) {
		return s.pick(Draw{Site: Clock, Index: s.nextIndex()}, n)
	}
	return below(s.traffic.uint64(), n)
}

func (s *Sampler) pick(d Draw, n uint64) uint64 {
	return min(uint64(s.source.Uniform(d)*float64(n)), n-1)
}

// Alarm reports whether the phase is in an alarm, which has that chance.
func (s *Sampler) Alarm(chance float64) bool {
	if s.taken.Has(Alarm) {
		return s.source.Uniform(Draw{Site: Alarm, Bad: chance}) < chance
	}
	return s.traffic.uniform() < chance
}

// Arrivals returns the number of new packets.
func (s *Sampler) Arrivals(law *Count) int { return s.ArrivalsOf(0, law) }

// ArrivalsOf is Arrivals for one of several classes.
func (s *Sampler) ArrivalsOf(class int, law *Count) int {
	if s.taken.Has(Arrivals) {
		return s.source.Count(Draw{Site: Arrivals, Index: class}, law)
	}
	return law.draw(s.traffic.uint64())
}

// Grant returns a number under loss if the device misses its grant.
func (s *Sampler) Grant(who Owner, loss float64) float64 {
	return s.ofChannel(Draw{Site: Grant, Owner: who, Bad: loss})
}

// GrantsBeforeAttempts is Grant for the n packets of the next [Sampler.Attempts]. One number
// of the stream then serves both. The slice is valid until the next draw.
func (s *Sampler) GrantsBeforeAttempts(n int, loss float64, who func(i int) Owner) (numbers []float64) {
	if s.taken.Has(Grant) {
		s.vector = slices.Grow(s.vector[:0], n)[:n]
		for i := range s.vector {
			s.vector[i] = s.Grant(who(i), loss)
		}
		numbers = s.vector
	} else {
		numbers = s.channel.take(n)
	}
	s.batch = slices.Grow(s.batch[:0], n)[:n]
	for i, u := range numbers {
		s.batch[i] = (u - loss) / (1 - loss)
	}
	return numbers
}

// Attempt returns a number under failure if the attempt fails.
func (s *Sampler) Attempt(who Owner, failure float64) float64 {
	if s.taken.Has(Attempt) {
		return s.source.Uniform(Draw{Site: Attempt, Owner: who, Bad: failure})
	}
	return s.channel.uniform()
}

// Gains returns the quantiles of n gains that the policy will know. The slice is valid until the next draw.
func (s *Sampler) Gains(n int, owner func(i int) Owner) []float64 {
	if !s.taken.Has(Gain) {
		return s.channel.take(n)
	}
	s.vector = s.vector[:0]
	for i := range n {
		s.vector = append(s.vector, s.source.Uniform(Draw{Site: Gain, Owner: owner(i)}))
	}
	return s.vector
}

// Attempts is Attempt for n packets at once, which is faster. describe gives its arguments
// for each, or false for a packet that is not sent. The slice is valid until the next call.
func (s *Sampler) Attempts(n int, describe func(i int) (who Owner, failure float64, sent bool)) []float64 {
	if !s.taken.Has(Attempt) && len(s.batch) == 0 {
		return s.channel.take(n)
	}
	numbers := slices.Grow(s.batch[:0], n)[:n]
	s.batch = numbers[:0]
	for i := 0; i < n && s.taken.Has(Attempt); i++ {
		if who, failure, sent := describe(i); sent {
			numbers[i] = s.Attempt(who, failure)
		}
	}
	return numbers
}

// Direction fills out with complex normals, as pairs of real and imaginary parts, and
// scales them to a unit vector.
func (s *Sampler) Direction(who Owner, out []float64) {
	total := 0.0
	if s.taken.Has(Direction) {
		s.source.Normals(Draw{Site: Direction, Owner: who}, out)
		for _, x := range out {
			total += float64(x * x)
		}
	} else {
		for k := 0; k < len(out); k += 2 {
			x, y, square := disc(s.channel.uint64)
			gain := -portable.Log(square)
			scale := math.Sqrt(gain / square)
			out[k], out[k+1], total = x*scale, y*scale, total+gain
		}
	}
	scale := 1 / math.Sqrt(total)
	for k := range out {
		out[k] *= scale
	}
}

// Normals returns that many standard normal numbers for a user's or a packet's channel. The slice is
// valid until the next call.
func (s *Sampler) Normals(site Site, who Owner, count int) []float64 {
	if s.taken.Has(site) {
		s.vector = slices.Grow(s.vector[:0], count)[:count]
		s.source.Normals(Draw{Site: site, Owner: who}, s.vector)
		return s.vector
	}
	return s.normals.take(count)
}

// Complex is Normals for two, which is faster.
func (s *Sampler) Complex(site Site, who Owner) (re, im float64) {
	if n := &s.normals; !s.taken.Has(site) && uint(n.next) < uint(len(n.numbers)-1) {
		re, im, n.next = n.numbers[n.next], n.numbers[n.next+1], n.next+2
		return re, im
	}
	pair := s.Normals(site, who, 2)
	return pair[0], pair[1]
}

// Threshold returns the probability that a packet needs more SINR than this one does.
func (s *Sampler) Threshold(who Owner) float64 {
	if s.taken.Has(Threshold) {
		return s.source.Uniform(Draw{Site: Threshold, Owner: who})
	}
	return s.channel.uniform()
}

// Block returns the one of that many that a copy goes on.
func (s *Sampler) Block(who Owner, blocks int) int {
	if s.taken.Has(Block) {
		return int(s.pick(Draw{Site: Block, Owner: who}, uint64(blocks)))
	}
	return int(below(s.channel.uint64(), uint64(blocks)))
}

// Expectation returns the index-th uniform number of an integral for a packet.
func (s *Sampler) Expectation(who Owner, index int) float64 {
	return s.ofChannel(Draw{Site: Expectation, Owner: who, Index: index})
}

// Random returns a packet's value of a formula's random.
func (s *Sampler) Random(who Owner) float64 {
	return s.uniform(&s.policy, Draw{Site: Random, Owner: who})
}

// Choice returns a uniform number for a policy in Go.
func (s *Sampler) Choice() float64 {
	return s.uniform(&s.policy, Draw{Site: Choice, Index: s.nextIndex()})
}
