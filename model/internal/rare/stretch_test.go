package rare_test

import (
	"maps"
	"math"
	"reflect"
	"testing"

	"github.com/fivenines/fivenines/internal/testkit/pointtest"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/model/internal/rare"
)

func TestCopyingStretchesChangesNoSum(t *testing.T) {
	usual := *rare.LongWarmUp
	defer func() { *rare.LongWarmUp = usual }()
	for _, own := range []pointtest.Parameters{
		{"burst_load": 1.9, "burst_start": 1e-5, "burst_length": 1000},
		{"access": "rc_noma", "load": 1.2, "retransmissions": 2, "grant_loss": 0.01},
		{"access": "grant_free", "antennas": 2, "shadowing_db": 4, "traffic": "poisson"},
	} {
		p := pointtest.Parameters{"users": 3, "blocks": 2, "load": 0.3, "retransmissions": 1}
		maps.Copy(p, own)
		sim, err := model.New(p.Scenario(t))
		if err != nil {
			t.Fatal(err)
		}
		batch, study := model.Batch{Seed: 1, Replications: 1, Estimator: model.Subset, WarmUp: 40, Episodes: 2000}, model.Study{Aims: []string{"packet_loss"}}
		run := func(longWarmUp int) []any {
			*rare.LongWarmUp = longWarmUp
			sums, details, err := sim.RunStudy(t.Context(), batch, study)
			if err != nil {
				t.Fatal(err)
			}
			return []any{sums, details}
		}
		pilot, err := sim.Pilot(t.Context(), batch, study)
		if err != nil {
			t.Fatal(err)
		}
		study.Plan = pilot["plan"]
		if copied, replayed := run(2), run(math.MaxInt); !reflect.DeepEqual(copied, replayed) {
			t.Errorf("%v gives\n%v, and in full\n%v", own, copied, replayed)
		}
	}
}
