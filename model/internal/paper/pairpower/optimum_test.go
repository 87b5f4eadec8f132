package pairpower

import (
	"math"
	"math/rand/v2"
	"testing"
)

// powerTolerance is a tenth of the 0.1% that the model promises.
const powerTolerance = 1e-4

func meetsTargets(j, k *Packet, snrJ, snrK float64) bool {
	return snrJ > 0 && snrK > 0 && Failure(j, k, snrJ, snrK) <= j.Target && Failure(k, j, snrK, snrJ) <= k.Target
}

// bruteForce returns the least power that it finds with nothing but Failure. It
// tries a dense grid of SNR ratios, and zooms in on every dip.
func bruteForce(j, k *Packet) float64 {
	const step, steps = 0.1, 700
	least := math.Inf(1)
	onRay := func(logRatio float64) float64 {
		snrJ, snrK := j.SNR*max(1, math.Exp(logRatio)), k.SNR*max(1, math.Exp(-logRatio))
		power := snrJ*j.Pathloss + snrK*k.Pathloss
		low, high := 1.0, min(1e30, 2*least/power)
		if high < low || !meetsTargets(j, k, high*snrJ, high*snrK) {
			return math.Inf(1)
		}
		for high > low*(1+1e-7) {
			if middle := math.Sqrt(low * high); meetsTargets(j, k, middle*snrJ, middle*snrK) {
				high = middle
			} else {
				low = middle
			}
		}
		least = min(least, high*power)
		return high * power
	}
	// A coarse pass first, so that the fine one can skip rays that cost twice as much.
	for i := -steps; i <= steps; i += 20 {
		onRay(float64(i) * step)
	}
	var powers [2*steps + 1]float64
	for i := range powers {
		powers[i] = onRay(float64(i-steps) * step)
	}
	for i := 1; i < 2*steps; i++ {
		power := powers[i]
		if power > min(powers[i-1], powers[i+1]) || !(max(powers[i-1], powers[i+1]) > power*(1+1e-6)) {
			continue
		}
		centre := float64(i-steps) * step
		for width := step / 2; width > 1e-7; width /= 2 {
			for _, logRatio := range []float64{centre - width, centre + width} {
				if p := onRay(logRatio); p < power {
					centre, power = logRatio, p
				}
			}
		}
	}
	return least
}

// checkAgainstBruteForce holds the frontier, the table and the scan to the same standard.
func checkAgainstBruteForce(t *testing.T, draws int) {
	for seed, population := range populations {
		r, worst := rand.New(rand.NewPCG(3, uint64(seed))), 0.0
		for range draws {
			j, k := population.draw(r)
			want := bruteForce(&j, &k)
			check := func(method string, snrJ, snrK float64) {
				excess := (snrJ*j.Pathloss+snrK*k.Pathloss)/want - 1
				worst = max(worst, excess)
				if feasible := meetsTargets(&j, &k, snrJ, snrK); !feasible || !(math.Abs(excess) <= powerTolerance) {
					t.Errorf("%s of %+v and %+v: feasible %t, %.2g over brute force", method, j, k, feasible, excess)
				}
			}
			p := scan(j.demand(), k.demand(), weightsOf(&j, &k))
			check("scan", p.j*j.Residual, p.k*k.Residual)
			snrJ, snrK := solvePair(new(Solver), j, k)
			check("frontier", snrJ, snrK)
			j.Class, k.Class = 0, 1
			snrJ, snrK = solvePair(new(Solver), j, k)
			check("table", snrJ, snrK)
		}
		t.Logf("%s: at most %.2g over brute force in %d pairs", population.name, worst, draws)
	}
}

// checkAgainstScan tries many more states than brute force has time for, and
// sees the frontier's answers before they are confirmed.
func checkAgainstScan(t *testing.T, draws int) {
	for seed, population := range populations {
		r, worst, declined := rand.New(rand.NewPCG(4, uint64(seed))), 0.0, 0
		for range draws {
			j, k := population.draw(r)
			var f frontier
			f.reset(j.demand(), k.demand())
			w := weightsOf(&j, &k)
			least := w.power(scan(f.j, f.k, w))
			if _, corner, bound0, bound1 := f.survey(w); !(min(corner, bound0, bound1)*(1-boundMargin) <= least) {
				t.Errorf("%+v and %+v: bounds %g, %g and corner %g exceed %g", j, k, bound0, bound1, corner, least)
			}
			p, ok := f.descend(w)
			if !ok {
				declined++
				continue
			}
			excess := w.power(p)/least - 1
			worst = max(worst, excess)
			if feasible := meetsTargets(&j, &k, p.j*j.Residual, p.k*k.Residual); !feasible || !(math.Abs(excess) <= powerTolerance) {
				t.Errorf("%+v and %+v: feasible %t, %.2g over the scan", j, k, feasible, excess)
			}
		}
		t.Logf("%s: at most %.2g over the scan in %d pairs, %d left to it", population.name, worst, draws, declined)
		if declined > draws/5 || population.name == "usual" && declined > draws/200 {
			t.Errorf("%s: the frontier left %d of %d pairs to the scan", population.name, declined, draws)
		}
	}
}

func weightsOf(j, k *Packet) weights {
	return weights{j.Residual * j.Pathloss, k.Residual * k.Pathloss}
}

func TestPairsAreFeasibleAndMatchBruteForce(t *testing.T) { checkAgainstBruteForce(t, 500) }

func TestFrontierMatchesScan(t *testing.T) { checkAgainstScan(t, 10_000) }

func TestInfeasiblePointIsNotConfirmed(t *testing.T) {
	j, k := newPacket(3, 1, 0.189, 900), newPacket(1, 0.5, 0.03, 1e4)
	w := weightsOf(&j, &k)
	best := solveOnce(j.demand(), k.demand(), w)
	p := confirmed(j.demand(), k.demand(), w, point{0.999 * best.j, 0.999 * best.k})
	if !meetsTargets(&j, &k, p.j*j.Residual, p.k*k.Residual) {
		t.Errorf("confirmed %v, which misses a target", p)
	}
}

// With nearly equal targets the corner lies against the error floor, where its
// small margin is large beside the weak packet's rate.
func TestBoundHoldsForACornerNextToTheFloor(t *testing.T) {
	j := newPacket(0.07000758233822765, 1, 0.01489697517759627, 1)
	k := newPacket(220.31129366468292, 1, 0.014883488946984755, 0.18729702156087882)
	k.User = 1
	s := new(Solver)
	checkEntry(t, s, priced(s, []Packet{k, j}), 0, 1)
	checkEntry(t, s, priced(s, []Packet{j, k}), 0, 1)
}
