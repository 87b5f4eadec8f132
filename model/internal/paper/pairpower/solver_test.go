package pairpower

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

// A phase is a cost matrix and the packets that it was made from.
type phase struct {
	packets []Packet
	cost    []float64
	bound   []bool
}

func priced(s *Solver, packets []Packet) phase {
	n := len(packets)
	// Whatever the matrices held must be overwritten.
	p := phase{packets, slices.Repeat([]float64{math.NaN()}, n*n), slices.Repeat([]bool{true}, n*n)}
	s.Costs(packets, p.cost, p.bound)
	return p
}

// phasesOf returns a source of phases whose classes stay fixed, as they do for a Solver.
func phasesOf(r *rand.Rand, from population) func(n int) []Packet {
	var classes [MostClasses]Packet
	for class := 0; class < MostClasses; class += 2 {
		classes[class], classes[class+1] = from.draw(r)
	}
	return func(n int) []Packet {
		packets := make([]Packet, n)
		for i := range packets {
			p, _ := from.draw(r)
			if class := r.IntN(MostClasses + 4); class < MostClasses {
				p = classes[class]
				p.Class, p.Pathloss = int32(class), p.Pathloss*logUniform(r, 1, 4)
			}
			p.User = int32(r.IntN(2 * n))
			packets[i] = p
		}
		return packets
	}
}

func TestCostsExactAndSNRsAgree(t *testing.T) {
	r, bounds := rand.New(rand.NewPCG(5, 5)), 0
	for _, population := range populations {
		s, next := new(Solver), phasesOf(r, population)
		for range 30 {
			p := priced(s, next(r.IntN(20)))
			for at := range p.cost {
				checkEntry(t, s, p, at/len(p.packets), at%len(p.packets))
				if p.bound[at] {
					bounds++
				}
			}
		}
	}
	if bounds == 0 {
		t.Error("no entry was a bound")
	}
}

func checkEntry(t *testing.T, s *Solver, p phase, i, j int) {
	t.Helper()
	n, a, b := len(p.packets), &p.packets[i], &p.packets[j]
	cost, bound, exact := p.cost[i*n+j], p.bound[i*n+j], s.Exact(i, j)
	if cost != p.cost[j*n+i] || bound != p.bound[j*n+i] || !(cost >= 0 && cost <= exact) || !bound && cost != exact {
		t.Fatalf("%+v and %+v: cost %g (bound %t), mirrored %g, exact %g", a, b, cost, bound, p.cost[j*n+i], exact)
	}
	if a.User == b.User {
		if bound || !math.IsInf(cost, 1) {
			t.Fatalf("two packets of one user cost %g (bound %t)", cost, bound)
		}
		return
	}
	si, sj := s.SNRs(i, j)
	power, alone := si*a.Pathloss+sj*b.Pathloss, a.SNR*a.Pathloss+b.SNR*b.Pathloss
	w := weightsOf(a, b)
	least := w.power(scan(a.demand(), b.demand(), w))
	if !meetsTargets(a, b, si, sj) || !(math.Abs(power-alone-exact) <= 1e-12*power && power <= least*(1+powerTolerance)) {
		t.Fatalf("%+v and %+v: SNRs %g and %g cost %g, exact %g, scan %g", a, b, si, sj, power-alone, exact, least-alone)
	}
}

func TestResultsDependOnThePhaseAlone(t *testing.T) {
	const n = 12
	r := rand.New(rand.NewPCG(6, 6))
	// results asks for the pairs in a random order.
	results := func(s *Solver, packets []Packet) []float64 {
		all := append(priced(s, packets).cost, make([]float64, 2*n*n)...)
		for _, at := range r.Perm(n * n) {
			if i, j := at/n, at%n; i != j {
				all[n*n+at], _ = s.SNRs(i, j)
				all[2*n*n+at] = s.Exact(i, j)
			}
		}
		return all
	}
	for _, population := range populations {
		used, next := new(Solver), phasesOf(r, population)
		for range 30 {
			priced(used, next(r.IntN(40)))
			if packets := next(n); !slices.Equal(results(used, packets), results(new(Solver), packets)) {
				t.Fatalf("%s: a used Solver and a new one differ on %+v", population.name, packets)
			}
		}
	}
}

func TestStatesPastTheUsualRangeGetFeasiblePowers(t *testing.T) {
	var packets []Packet
	for _, residual := range []float64{1e-100, 1e-20, 1, 255, 65535} {
		for _, target := range []float64{1e-20, 1e-5, 0.5, 1 - 1e-9} {
			p := newPacket(residual, 1, target, 1)
			p.User = int32(len(packets))
			packets = append(packets, p)
		}
	}
	s := new(Solver)
	p := priced(s, packets)
	for at := range p.cost {
		checkEntry(t, s, p, at/len(packets), at%len(packets))
	}
}

func TestPhasesDoNotAllocate(t *testing.T) {
	const n = 20
	r, s := rand.New(rand.NewPCG(7, 7)), new(Solver)
	next, phases := phasesOf(r, populations[0]), make([][]Packet, 200)
	for i := range phases {
		priced(s, next(2*n))
		phases[i] = next(n)
	}
	cost, bound := make([]float64, n*n), make([]bool, n*n)
	// The count is of the whole process. Its mean over the runs is rounded down, which forgives a stray one.
	allocations := testing.AllocsPerRun(8, func() {
		for _, packets := range phases {
			s.Costs(packets, cost, bound)
			for i := 1; i < n; i++ {
				s.SNRs(i-1, i)
			}
		}
	})
	if allocations > 0 {
		t.Errorf("%g allocations in %d phases", allocations, len(phases))
	}
}

func TestAThousandPacketsNeedUnder20MB(t *testing.T) {
	heap := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	packets := phasesOf(rand.New(rand.NewPCG(8, 8)), populations[0])(1000)
	// The most frontiers and tables: a few packets of each class, and the rest sent.
	for i := 100; i < len(packets); i++ {
		packets[i].Class = -1
	}
	before, s := heap(), new(Solver)
	priced(s, packets)
	if held := heap() - before; held > 20e6 {
		t.Errorf("the Solver holds %d bytes", held)
	}
	runtime.KeepAlive(s)
}
