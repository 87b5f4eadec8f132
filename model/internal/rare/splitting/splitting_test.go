package splitting

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/fivenines/fivenines/model/internal/rare/flat"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// walk is a queue that gets 0, 1 or 2 jobs a step and serves one, unless that service fails.
// It scores where the queue is at least as long as limit.
type walk struct {
	arrivals []float64
	failure  float64
	limit    int

	slots          *map[int]int
	noise          *sample.Stream
	total          *float64
	queue, offered int
	draws          Draws
}

func (w *walk) Save(slot int) { (*w.slots)[slot] = w.queue }
func (w *walk) Load(slot int) { w.queue = (*w.slots)[slot] }

func (w *walk) Read(r *Reading) {
	*r = Reading{Coordinates: [Coordinates]int{w.queue}, Rarity: 1, Inflows: [Regimes]Inflow{{Chance: 1, Probability: w.arrivals}}}
}

func (w *walk) Step(in Input) *Draws {
	w.offered = w.queue + in.Count
	return w.serve(w.failure)
}

// Redo has one proposal, under which half the services fail.
func (w *walk) Redo(int) *Draws { return w.serve(0.5) }

func (w *walk) serve(failure float64) *Draws {
	w.queue, w.draws = max(w.offered-1, 0), Draws{Likelihoods: [Proposals]float64{0.5 / (1 - w.failure)}, Setbacks: -w.failure}
	if w.noise.Uniform() < failure {
		w.queue, w.draws = w.offered, Draws{Likelihoods: [Proposals]float64{0.5 / w.failure}, Setbacks: 1 - w.failure}
	}
	return &w.draws
}

func (w *walk) Score(weight, share float64) ([]float64, float64) {
	score := 0.0
	if w.queue >= w.limit {
		score = 1
	}
	*w.total += weight * share * score
	return []float64{score}, weight * share
}

// exact iterates the queue's Markov chain.
func (w *walk) exact() (tail float64) {
	law := make([]float64, w.limit+40)
	law[0] = 1
	for range 2000 {
		next := make([]float64, len(law)+2)
		for queue, p := range law {
			for count, q := range w.arrivals {
				next[max(queue+count-1, 0)] += p * q * (1 - w.failure)
				next[queue+count] += p * q * w.failure
			}
		}
		law = next[:len(law)]
	}
	for _, p := range law[w.limit:] {
		tail += p
	}
	return tail
}

func TestAQueuesTailIsItsMarkovChains(t *testing.T) {
	const warmUp, measured, replications = 60, 200, 150
	for _, toy := range []walk{
		{arrivals: []float64{0.8, 0.15, 0.05}, failure: 0.05, limit: 10},
		{arrivals: []float64{0.9, 0.1}, failure: 0.02, limit: 5}, // only failures fill it
		{arrivals: []float64{0.6, 0.3, 0.1}, failure: 0.1, limit: 2},
	} {
		var noise, inputs sample.Stream
		noise.Restart(1, 0, 0)
		inputs.Restart(1, 0, 1)
		toy.slots, toy.noise, toy.total = &map[int]int{}, &noise, new(0.0)
		trunk, branch := toy, toy
		system := System{Trunk: &trunk, Branch: &branch, Coordinates: 1, Redone: [Proposals]float64{0.7}, Inputs: &inputs, Choices: &noise}
		found := Calibrate(system, Goal{Depths: []float64{1e-30}}, Length{Steps: 8000, Span: 50}, func() bool { return false }, func(uint64) { trunk.queue = 0 })

		var list flat.List
		var importance Importance
		found.Exchange(&list)
		importance.Exchange(flat.Read(list.Values))
		s, want := NewSplitter(system, &importance), toy.exact()
		values, controls := make([]float64, replications), make([][]float64, len(s.Controls))
		for i := range values {
			trunk.queue, s.Controls = 0, Controls{}
			s.Begin()
			for step := range warmUp + measured {
				if step == warmUp {
					*toy.total = 0
				}
				s.Step()
			}
			values[i] = *toy.total / measured / want
			for k, control := range s.Controls {
				controls[k] = append(controls[k], control)
			}
		}
		mean, deviation := stat.MeanStdDev(values, nil)
		if stdError := deviation / math.Sqrt(replications); !(math.Abs(mean-1) < 3.5*stdError) || stdError > 0.06 {
			t.Errorf("a tail of %.3g came out as %.3g ± %.2g of that", want, mean, stdError)
		}
		for k := range controls {
			if mean, deviation := stat.MeanStdDev(controls[k], nil); math.Abs(mean) > 4*deviation/math.Sqrt(replications) {
				t.Errorf("control %d has the mean %g, and the deviation %g", k, mean, deviation)
			}
		}
	}
}
