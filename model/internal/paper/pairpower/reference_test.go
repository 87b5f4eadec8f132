package pairpower

import (
	"encoding/json"
	"math"
	"os"
	"testing"
)

func newPacket(residual, zeta, target, pathloss float64) Packet {
	return Packet{Residual: residual, Zeta: zeta, Target: target, SNR: -residual / math.Log1p(-target), Pathloss: pathloss, Class: -1}
}

// solvePair returns the SNRs that s gives two packets in a phase of their own.
func solvePair(s *Solver, j, k Packet) (snrJ, snrK float64) {
	j.User, k.User = 0, 1
	s.Costs([]Packet{j, k}, make([]float64, 4), make([]bool, 4))
	return s.SNRs(0, 1)
}

func TestPowersMatchTheReference(t *testing.T) {
	source, err := os.ReadFile("../../../testdata/reference/exact.json")
	if err != nil {
		t.Fatal(err)
	}
	var reference struct {
		Rows []map[string]float64 `json:"pair_powers"`
	}
	if err := json.Unmarshal(source, &reference); err != nil || len(reference.Rows) == 0 {
		t.Fatalf("read %d rows: %v", len(reference.Rows), err)
	}
	for _, row := range reference.Rows {
		packet := func(side string) Packet {
			distance := row["distance_"+side]
			return newPacket(row["gamma_"+side], row["zeta_"+side], row["target_"+side], distance*distance)
		}
		j, k := packet("j"), packet("k")
		for _, classes := range [][2]int32{{-1, -1}, {0, -1}, {0, 1}} {
			j.Class, k.Class = classes[0], classes[1]
			snrJ, snrK := solvePair(new(Solver), j, k)
			got, want := snrJ*j.Pathloss+snrK*k.Pathloss, row["power_j"]+row["power_k"]
			if !(math.Abs(got/want-1) <= 1e-4) {
				t.Errorf("%v as classes %v: power %g, want %g", row, classes, got, want)
			}
		}
	}
}
