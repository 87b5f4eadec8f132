package matching

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

// BenchmarkMatch cycles through more problems than a branch predictor can
// learn. Its time includes copying each one.
func BenchmarkMatch(b *testing.B) {
	sizes := []struct{ packets, pairs int }{{9, 4}, {10, 5}, {12, 2}, {16, 6}, {20, 10}, {96, 48}, {200, 100}, {1000, 500}}
	for _, k := range kinds[:5] {
		for _, size := range sizes {
			for _, bounded := range []float64{0, 1} {
				name := fmt.Sprintf("%s/packets=%d/pairs=%d/bounded=%v", k.name, size.packets, size.pairs, bounded)
				b.Run(name, func(b *testing.B) {
					r := rand.New(rand.NewPCG(4, 0))
					instances := make([]*instance, 2+200_000/(size.packets*size.packets))
					for i := range instances {
						instances[i] = newInstance(r, k, size.packets, 0.01, bounded, 0.01)
					}
					var m Matcher
					var p Problem
					calls, refined := 0, 0
					for b.Loop() {
						in := instances[calls%len(instances)]
						m.Match(in.pose(&p, size.pairs))
						calls++
						refined += len(in.refined)
					}
					b.ReportMetric(float64(refined)/float64(calls), "refined/op")
				})
			}
		}
	}
}
