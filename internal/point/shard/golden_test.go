package shard_test

import (
	"crypto/sha256"
	"fmt"
	"testing"

	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/partial"
	"github.com/fivenines/fivenines/internal/testkit/pointtest"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// The fingerprint of splitting's shards at each revision. Never change an entry:
// add a revision and its fingerprint, or old and new shards would mix in users' folders.
var splittingFingerprints = map[int]string{
	1: "43eddb5cde064d4c9bde458149e19bc2e8249f1a128a6babdd5b5844afa353e0",
	3: "34485f99411feb76e10db086a62a5b92a345a3a779b1390331131f7f29cf8c05",
}

// These are of plain shards, and were made by the first release. They never change.
const (
	paperCellFingerprint = "480624eca74a342020679cd8787a93a02361596e916895df2db029d8263ece94"
	otherCellFingerprint = "6f9ce6d13b54ce7cd347bdd641b062465e57f9127fc966da23a157b52e1c725f"
)

func otherCell(s model.Scenario) model.Scenario {
	s.Users, s.Blocks, s.Load, s.Rate, s.TargetBLER = 9, 2, 1.5, 0.7, 1e-3
	s.Placement, s.PathlossExponent, s.Retransmissions = model.Even, 3.5, 1
	if s.HARQ == model.CC {
		s.Retransmissions = 4
	}
	return s
}

// fingerprint covers a shard of each of the nine schemes, by the method that a campaign would use.
func fingerprint(t *testing.T, rule sweep.Rule, vary func(model.Scenario) model.Scenario) string {
	hash := sha256.New()
	for _, s := range pointtest.Schemes(0) {
		s.Load = 0.85 * float64(s.Capacity())
		spec := shard.Spec{Scenario: vary(s), Seed: 1}
		rule.Confidence = 0.95
		spec.Method, _ = estimate.NewTracker(spec.Scenario, rule).Next()
		rows, err := shard.Compute(t.Context(), spec)
		if err != nil {
			t.Fatal(err)
		}
		data, err := partial.Encode(spec, rows)
		if err != nil {
			t.Fatal(err)
		}
		hash.Write(data)
		for spec.Index = range 200 { // the later shards are too long to run, but their sizes count
			fmt.Fprintln(hash, spec.Phases())
		}
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

func TestPlainShardsKeepTheFirstReleasesBytes(t *testing.T) {
	if got := fingerprint(t, sweep.Rule{}, func(s model.Scenario) model.Scenario { return s }); got != paperCellFingerprint {
		t.Errorf("the paper's cell has the fingerprint %s", got)
	}
	if got := fingerprint(t, sweep.Rule{}, otherCell); got != otherCellFingerprint {
		t.Errorf("the other cell has the fingerprint %s", got)
	}
}

func TestSplittingsBytesBelongToItsRevision(t *testing.T) {
	revision := shard.CurrentRevision(model.Default(), model.Splitting)
	if got := fingerprint(t, sweep.Rule{Estimator: model.Splitting}, otherCell); got != splittingFingerprints[revision] {
		t.Errorf("splitting has the fingerprint %s, which is not that of revision %d", got, revision)
	}
}
