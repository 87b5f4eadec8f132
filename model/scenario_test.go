package model

import (
	"errors"
	"math"
	"strings"
	"testing"
)

func TestValidationNamesEveryFaultyParameter(t *testing.T) {
	for parameter, spoil := range map[string]func(*Scenario){
		"harq":              func(s *Scenario) { s.HARQ = "chase" },
		"access":            func(s *Scenario) { s.Access = "" },
		"load":              func(s *Scenario) { s.Load = 41 },
		"rate":              func(s *Scenario) { s.Rate = math.NaN() },
		"users":             func(s *Scenario) { s.Users = 0 },
		"blocks":            func(s *Scenario) { s.Blocks = maxBlocks + 1 },
		"retransmissions":   func(s *Scenario) { s.HARQ, s.Retransmissions = IR, 3 },
		"target_bler":       func(s *Scenario) { s.TargetBLER = 0 },
		"fade_drop":         func(s *Scenario) { s.HARQ, s.FadeDrop = FiniteIR, 1 },
		"symbols":           func(s *Scenario) { s.HARQ, s.Symbols = FiniteIR, 0 },
		"min_distance":      func(s *Scenario) { s.MinDistance = 121 },
		"max_distance":      func(s *Scenario) { s.MaxDistance = math.Inf(1) },
		"placement":         func(s *Scenario) { s.Placement = "grid" },
		"distances":         func(s *Scenario) { s.Placement, s.Distances = Explicit, []float64{50} },
		"pathloss_exponent": func(s *Scenario) { s.PathlossExponent = -1 },
		"noise_dbm":         func(s *Scenario) { s.NoiseDBm = 300 },
	} {
		s := Default()
		spoil(&s)
		_, err := New(s)
		if fault, ok := errors.AsType[*ParameterError](err); !ok || fault.Parameter != parameter || strings.Contains(err.Error(), "\n") {
			t.Errorf("want one fault in %s, got %v", parameter, err)
		}
	}
}
