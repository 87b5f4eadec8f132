package shard_test

import (
	"crypto/sha256"
	"fmt"
	"io"
	"maps"
	"testing"

	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/partial"
	"github.com/fivenines/fivenines/internal/testkit/pointtest"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// The fingerprints of each estimator's shards, by revision. Never change a released one:
// add a revision and its fingerprint, or old and new shards would mix in users' folders.
var revisionFingerprints = map[model.Estimator]map[int]string{
	model.Splitting: {5: "5e1536ef0752d420d2710bd4e3077829b9b81f836a34547c903bc095beb52df2"},
	model.Subset:    {0: "7d012ddc1744bbe82b0b4f2da471106c091cb86057d09f52aa27fbb02e6db109"},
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

// firstShard does the tasks that come before it, and fills in its spec.
func firstShard(t *testing.T, spec *shard.Spec, tracker *estimate.Tracker) []shard.Row {
	for {
		spec.Method, _ = tracker.Next()
		spec.Plan = tracker.Plan()
		rows, err := shard.Compute(t.Context(), *spec)
		if err != nil {
			t.Fatal(err)
		}
		if spec.Task == "" {
			return rows
		}
		tracker.Add(rows)
	}
}

// fingerprint covers a shard of each of the nine schemes, by the method that a campaign would use.
func fingerprint(t *testing.T, rule sweep.Rule, vary func(model.Scenario) model.Scenario) string {
	hash := sha256.New()
	for _, s := range pointtest.Schemes(0) {
		s.Load = 0.85 * float64(s.Capacity())
		hashShard(t, hash, vary(s), rule)
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

func hashShard(t *testing.T, hash io.Writer, s model.Scenario, rule sweep.Rule) {
	spec := shard.Spec{Scenario: s, Seed: 1}
	rule.Confidence = 0.95
	rows := firstShard(t, &spec, estimate.NewTracker(spec.Scenario, rule))
	data, err := partial.Encode(spec, rows)
	if err != nil {
		t.Fatal(err)
	}
	fmt.Fprintf(hash, "%s", data)
	for spec.Index = range 200 { // the later shards are too long to run, but their sizes count
		fmt.Fprintln(hash, spec.Phases())
	}
}

func TestPlainShardsKeepTheFirstReleasesBytes(t *testing.T) {
	if got := fingerprint(t, sweep.Rule{}, func(s model.Scenario) model.Scenario { return s }); got != paperCellFingerprint {
		t.Errorf("the paper's cell has the fingerprint %s", got)
	}
	if got := fingerprint(t, sweep.Rule{}, otherCell); got != otherCellFingerprint {
		t.Errorf("the other cell has the fingerprint %s", got)
	}
}

func TestEachEstimatorsBytesBelongToItsRevision(t *testing.T) {
	for estimator, fingerprints := range revisionFingerprints {
		revision := shard.CurrentRevision(model.Default(), estimator)
		rule := pointtest.Precision(0.2, metric.PacketLoss)
		rule.Estimator, rule.Phases = estimator, 1e4
		if got := fingerprint(t, rule, otherCell); got != fingerprints[revision] {
			t.Errorf("%s has the fingerprint %s, which is not that of revision %d", estimator, got, revision)
		}
	}
}

// Each of these takes a way of its own through the cell or through the search.
var laterCells = []pointtest.Parameters{
	{"time_correlation": 0.99, "frequency_correlation": 0.5, "rician_k_db": 3, "antennas": 2},
	{"access": "grant_free", "repetitions": 2, "antennas": 2, "received_snr_db": 5},
	{"policy": "rescue", "traffic": "periodic", "first_db": 5},
	{"burst_load": 2, "burst_start": 1e-4, "burst_length": 100, "grant_loss": 1e-3, "retransmissions": 1},
}

// By estimator and revision. The same holds: never change a released one.
var laterFingerprints = map[model.Estimator]map[int]string{
	model.Plain:  {0: "ae682b8709b6d5a61a10dfc13242c0bc54720a2bf1e2fb06bbc06f1b6fe2ee17"},
	model.Subset: {0: "a847c0f1523228a188542ebe635bebdd22da020041a70c9336a1c6737de2b876"},
}

func TestCellsBeyondThePapersKeepTheirBytes(t *testing.T) {
	for estimator, fingerprints := range laterFingerprints {
		hash := sha256.New()
		for _, own := range laterCells {
			p := pointtest.Parameters{"users": 4, "blocks": 3, "load": 1, "placement": "even"}
			maps.Copy(p, own)
			rule := pointtest.Precision(0.2, metric.PacketLoss)
			if p["traffic"] == "periodic" {
				rule = pointtest.Precision(0.2, metric.ServiceFailureRate)
			}
			rule.Estimator, rule.Phases = estimator, 1e4
			hashShard(t, hash, p.Scenario(t), rule)
		}
		if got, revision := fmt.Sprintf("%x", hash.Sum(nil)), shard.CurrentRevision(model.Default(), estimator); got != fingerprints[revision] {
			t.Errorf("%s has the fingerprint %s, which is not that of revision %d", estimator, got, revision)
		}
	}
}
