package subset

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fivenines/fivenines/model/internal/rare/flat"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// toy is a function of ten standard normals, with an exact mean.
type toy struct {
	name    string
	routes  []Route
	margins func(z []float64) []float64
	score   func(z []float64) float64
	largest float64
	mean    float64
}

type toyEpisode struct {
	*toy
	total   *float64
	z       [10]float64
	margins []Margin
}

func (e *toyEpisode) Run(tape *sample.Tape, _ Episode, _ Need) bool {
	tape.NextPhase()
	for i := range e.z {
		tape.Normals(sample.Draw{Site: sample.Attempt, Owner: sample.Owner{Slot: uint16(i)}}, e.z[i:i+1])
	}
	e.margins = e.margins[:0]
	for _, value := range e.toy.margins(e.z[:]) {
		e.margins = append(e.margins, Margin{Value: value, Subject: sample.Subject{Arrival: 1}})
	}
	return true
}

func (e *toyEpisode) Margins() []Margin             { return e.margins }
func (e *toyEpisode) Scores(to []float64) []float64 { return append(to, e.score(e.z[:])) }
func (e *toyEpisode) Count(weight float64)          { *e.total += weight * e.score(e.z[:]) }

func (toy *toy) pilot(total *float64) (*Search, *Findings) {
	s := New(System{
		NewEpisode: func() Episode { return &toyEpisode{toy: toy, total: total} },
		Routes:     toy.routes, Rounds: 1, Stopped: func() bool { return false },
	})
	s.Noise.Restart(1, 0, 0)
	return s, s.Calibrate([]Score{{Largest: toy.largest, Least: 1e-30}}, 300)
}

func is(holds bool) float64 { return map[bool]float64{true: 1}[holds] }

func sum(z []float64) (total float64) {
	for _, x := range z {
		total += x
	}
	return total / math.Sqrt(float64(len(z)))
}

var (
	tail  = Route{Goal: math.NaN()}
	upper = distuv.UnitNormal.Survival
)

func TestToysHaveTheirExactMeans(t *testing.T) {
	const window = 1e-6
	inWindow := 2 * window * distuv.UnitNormal.Prob(0.3)
	for _, toy := range []*toy{
		{
			"a half-space", []Route{{Goal: 6}}, func(z []float64) []float64 { return []float64{sum(z)} },
			func(z []float64) float64 { return is(sum(z) > 6) }, 1, upper(6),
		},
		{
			"a narrow window that outweighs the tail", []Route{{Goal: -window}, tail},
			func(z []float64) []float64 { return []float64{-math.Abs(z[0] - 0.3), z[1]} },
			func(z []float64) float64 { return is(math.Abs(z[0]-0.3) < window || z[1] > 5) }, 1, inWindow + upper(5),
		},
		{
			"steps of a count", []Route{{Goal: 9}},
			func(z []float64) (count []float64) {
				count = []float64{0}
				for _, x := range z {
					count[0] += is(x > 0.8)
				}
				return count
			},
			func(z []float64) (count float64) {
				for _, x := range z {
					count += is(x > 0.8)
				}
				return is(count >= 9)
			}, 1, distuv.Binomial{N: 10, P: upper(0.8)}.Survival(8),
		},
		{
			// The first margin jumps at what the second leads to, and must not keep its chains from there.
			"a route that jumps where another leads", []Route{{Goal: 9}, {Goal: 102}},
			func(z []float64) []float64 {
				if z[0] > 4.5 {
					return []float64{100 + z[2], 100 + z[1]}
				}
				return []float64{z[2], z[0]}
			},
			func(z []float64) float64 { return is(z[0] > 4.5 && z[1] > 2) }, 1, upper(4.5) * upper(2),
		},
		{
			"a log-normal mean", []Route{tail}, func(z []float64) []float64 { return []float64{sum(z)} },
			func(z []float64) float64 { return math.Exp(4 * sum(z)) }, math.Inf(1), math.Exp(8),
		},
	} {
		t.Run(toy.name, func(t *testing.T) {
			t.Parallel()
			var total float64
			s, found := toy.pilot(&total)
			var list flat.List
			found.Write(&list)
			read := flat.Read(list.Values)
			ladder, size := s.ReadLadder(read), int(found.Size)
			values := make([]float64, 120)
			for i := range values {
				total = 0
				s.Replicate(&ladder, size)
				values[i] = total / float64(size) / toy.mean
			}
			mean, deviation := stat.MeanStdDev(values, nil)
			if stdError := deviation / math.Sqrt(120); read.Err() != nil || !(math.Abs(mean-1) < 3.5*stdError) || stdError > 0.12 {
				t.Errorf("%.3g ± %.2g of the exact mean; %v", mean, stdError, read.Err())
			}
			if found.Unreached[0] != 0 || found.Heaviness(0) == NoMean {
				t.Errorf("unreached %v, heaviness %d", found.Unreached, found.Heaviness(0))
			}
		})
	}
}

func TestParetoTailsAreToldApart(t *testing.T) {
	for index, want := range map[float64]Heaviness{0.8: NoMean, 1: NoMean, 1.5: NoVariance, 3: Light} {
		_, found := (&toy{
			routes: []Route{tail}, margins: func(z []float64) []float64 { return z[:1] }, largest: math.Inf(1),
			score: func(z []float64) float64 { return math.Pow(distuv.UnitNormal.CDF(-z[0]), -1/index) },
		}).pilot(nil)
		if got := found.Heaviness(0); got != want {
			t.Errorf("a tail index of %g has the heaviness %d, want %d", index, got, want)
		}
	}
}

// A goal that no margin leads to must leave room for itself: finding nothing is not evidence.
func TestAGoalThatWasNotReachedIsBoundedByWhatWasTried(t *testing.T) {
	_, found := (&toy{
		routes: []Route{{Goal: 1}}, largest: 1,
		margins: func(z []float64) []float64 { return []float64{is(z[0] > 5)} }, score: func(z []float64) float64 { return is(z[0] > 5) },
	}).pilot(nil)
	if bound := found.Unreached[0]; bound < 1e-4 || bound > 0.1 {
		t.Errorf("some thousands of tries bound it by %g", bound)
	}
}

// At a low load most episodes have no packet, and so no margin.
func TestALadderKeepsItsLevelsOnTheWayToAWorker(t *testing.T) {
	s, found := (&toy{
		routes: []Route{tail}, largest: 1, score: func(z []float64) float64 { return is(z[0] > 2 && z[1] > 3) },
		margins: func(z []float64) []float64 { return []float64{z[1] + math.Log(is(z[0] > 2))} },
	}).pilot(nil)
	var list flat.List
	found.Write(&list)
	for stage, rungs := range s.ReadLadder(flat.Read(list.Values)).Stages {
		if want := found.Stages[stage][0].Level; rungs[0].Level != want || math.IsInf(want, -1) {
			t.Errorf("the level %g arrived as %g", want, rungs[0].Level)
		}
	}
}
