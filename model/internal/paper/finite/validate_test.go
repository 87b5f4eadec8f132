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

func TestValidatePairCosts(t *testing.T) { checkCosts(t, rand.New(rand.NewPCG(13, 14)), 200) }
