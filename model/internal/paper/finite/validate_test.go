//go:build validate

package finite

import (
	"math/rand/v2"
	"testing"
)

func TestValidatePolicy(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for range 40 {
		checkPolicy(t, rng, randomConfig(rng), 60, 5)
	}
}

func TestValidatePairs(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	worst := checkPairs(t, rng, paper, 2000)
	for range 100 {
		worst = max(worst, checkPairs(t, rng, randomConfig(rng), 150))
	}
	t.Logf("the worst pair is %.2g above brute force", worst)
}

func TestValidatePairsAtSeveralAntennas(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 12))
	for i := range 90 {
		c := randomConfig(rng)
		c.Antennas = []int{2, 4, 16}[i%3]
		checkPairs(t, rng, c, 100)
	}
}

func TestValidatePairCosts(t *testing.T) { checkCosts(t, rand.New(rand.NewPCG(13, 14)), 200) }
