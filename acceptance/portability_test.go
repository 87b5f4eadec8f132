package acceptance

import (
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// runSchemes returns a new result folder of testdata/schemes.hcl.
func runSchemes(t *testing.T, p program) string {
	t.Helper()
	out := filepath.Join(t.TempDir(), "out")
	p.run(t, "testdata", "run", "schemes.hcl", "--out", out)
	return out
}

func TestEveryProcessorGivesTheSameBytes(t *testing.T) {
	t.Parallel()
	const schemes = 9
	plain := fivenines(t)
	reference := runSchemes(t, plain)
	for name, variant := range map[string]func(*testing.T) program{
		"without FMA and AVX": func(*testing.T) program {
			return program{plain.words, []string{"GODEBUG=cpu.fma=off,cpu.avx=off,cpu.avx2=off,cpu.avx512f=off"}}
		},
		"GOAMD64=v3": func(t *testing.T) program {
			// No other build shares this one's cache, so it is spared what cannot
			// change a result: debug data, and optimizing the queue.
			p, err := build("v3", "GOAMD64=v3",
				"GOFLAGS="+os.Getenv("GOFLAGS")+" -gcflags=all=-dwarf=false '-gcflags=github.com/nats-io/...=-dwarf=false -N -l'")
			check(t, err)
			return p
		},
		"arm64": func(t *testing.T) program { return released(t, "arm64") },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := runSchemes(t, variant(t))
			compared, theirs := map[string]int{}, storedSums(t, dir)
			for name, row := range storedSums(t, reference) {
				if theirs[name] == nil {
					continue // run ahead of a stopping rule, by luck of timing
				}
				if !maps.Equal(theirs[name], row) {
					t.Errorf("%s differs", name)
				}
				if estimator, _, _ := strings.Cut(row["method"], "~"); row["shard"] == "0" && row["row"] == "0" {
					compared[estimator]++
				}
			}
			if compared["plain"] < schemes || compared["splitting"] < schemes {
				t.Errorf("too few shards to compare: %v", compared)
			}
			for _, file := range []string{"results.parquet", "results.csv", "comparisons.parquet", "per_user.parquet", "power_tail.parquet"} {
				if !bytes.Equal(read(t, dir, file), read(t, reference, file)) {
					t.Errorf("%s differs", file)
				}
			}
		})
	}
}
