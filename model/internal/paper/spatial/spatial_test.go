package spatial

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"testing"
)

func (p *Planner) rowOf(residual, zeta, target float64) *Row {
	return new(p.Row(Packet{Residual: residual, Zeta: zeta, Target: target, SNR: residual / p.law.Threshold(target), Price: 1}))
}

func TestExactReference(t *testing.T) {
	var exact struct {
		Pairs []map[string]float64 `json:"pair_snrs"`
	}
	data, err := os.ReadFile("../../../testdata/reference/cell_exact.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(data, &exact); err != nil || len(exact.Pairs) == 0 {
		t.Fatalf("no reference rows: %v", err)
	}
	for _, r := range exact.Pairs {
		p := New(int(r["antennas"]))
		j, k := p.SNRs(p.rowOf(r["gamma_j"], r["zeta_j"], r["target_j"]), p.rowOf(r["gamma_k"], r["zeta_k"], r["target_k"]))
		if math.Abs(j/r["snr_j"]-1) > 1e-4 || math.Abs(k/r["snr_k"]-1) > 1e-4 {
			t.Errorf("%v: got %g and %g", r, j, k)
		}
	}
}

func TestPairsMeetTheirTargetsAndTheTableIsClose(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, antennas := range []int{2, 4, 16} {
		p := New(antennas)
		draw := func() *Row {
			target := math.Pow(10, -12*rng.Float64()*rng.Float64()) * 0.999
			return p.rowOf(255*math.Pow(1e-5, rng.Float64()), 1/(1+9*rng.Float64()), target)
		}
		for range 2000 {
			a, b := draw(), draw()
			snrA, snrB := p.SNRs(a, b)
			own, interference := a.Residual/snrA, b.Zeta*snrB
			if failure := p.law.Below(own) + p.law.Density(own)*interference*own/(1+interference*own); math.Abs(failure/a.Target-1) > 1e-4 {
				t.Fatalf("M = %d, %+v beside %+v fails with %g", antennas, a.Packet, b.Packet, failure)
			}
			if power := Cost(a, b) + a.SNR + b.SNR; math.Abs(power/(snrA+snrB)-1) > 0.03 {
				t.Fatalf("M = %d, %+v and %+v cost %g, and by the table %g", antennas, a.Packet, b.Packet, snrA+snrB, power)
			}
		}
	}
}
