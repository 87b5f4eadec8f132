package model

import (
	"fmt"
	"testing"
	"time"
)

// BenchmarkRadio gives each feature's speed as a share of that of the cell without it. The two take
// turns, so that they meet the same machine.
func BenchmarkRadio(b *testing.B) {
	type change = func(*Scenario)
	rows, _ := NewCode([]float64{-1, 0, 1, 2, 3, 4}, []float64{0.95, 0.6, 0.15, 0.012, 3e-4, 2e-6})
	usual := func(*Scenario) {}
	varying := func(by string) change {
		return func(s *Scenario) {
			s.Policy.Formulas = "priority:round;power_dbm:add(add(-119,pathloss_db)," + by + ")"
		}
	}
	classes := func(shares ...float64) change {
		return func(s *Scenario) {
			for i, share := range shares {
				c := s.NewClass(fmt.Sprint("c", i))
				c.Users, c.Load = s.Users/len(shares), share*s.Load
				s.Classes = append(s.Classes, c)
			}
		}
	}
	large := func(users int, access Access) change {
		return func(s *Scenario) {
			s.Users, s.Blocks, s.Load, s.Access, s.TimeCorrelation, s.Code = users, users/20, float64(users/40), access, new(0.99), rows
		}
	}
	for _, c := range []struct {
		name          string
		without, with change
		groups        []string
	}{
		{"memory", usual, func(s *Scenario) { s.TimeCorrelation = new(0.99) }, nil},
		{"hopping", usual, func(s *Scenario) { s.TimeCorrelation, s.FrequencyCorrelation = new(0.99), new(0.5) }, nil},
		{"rician", usual, func(s *Scenario) { s.RicianKDB = new(6.0) }, nil},
		{"rows", usual, func(s *Scenario) { s.Code = rows }, []string{"curve"}},
		{"symbols", usual, func(s *Scenario) { s.Code = &Code{Symbols: 100} }, nil},
		{"runs", usual, usual, []string{"runs"}},
		{"pasts", varying("random"), varying("sub(losses_in_row,last_gain)"), nil},
		{"four_classes", classes(1), classes(0.1, 0.2, 0.3, 0.4), nil},
		{"grant_free", usual, func(s *Scenario) { s.Access = GrantFree }, nil},
		{"tenfold_users", large(1000, OMA), large(10000, OMA), nil},
		{"tenfold_grant_free", large(1000, GrantFree), large(10000, GrantFree), nil},
	} {
		for _, access := range []Access{OMA, RCNOMA} {
			without, with := Default(), Default()
			without.Access, with.Access = access, access
			c.without(&without)
			if c.with(&with); with.Access != access && access != OMA {
				continue
			}
			b.Run(fmt.Sprint(c.name, "/", with.Access), func(b *testing.B) {
				first, second := newStopwatch(b, without, nil), newStopwatch(b, with, c.groups)
				for b.Loop() {
					first.replicate()
					second.replicate()
				}
				b.ReportMetric(second.packets/second.seconds*first.seconds/first.packets, "speed_a_packet")
				b.ReportMetric(second.copies/second.seconds*first.seconds/first.copies, "speed_a_copy")
			})
		}
	}
}

// stopwatch times replications. Its packets and copies are those of one, warm-up included.
type stopwatch struct {
	replicate                func()
	seconds, packets, copies float64
}

func newStopwatch(b *testing.B, s Scenario, groups []string) *stopwatch {
	simulator, batch := mustNew(b, s), Batch{Seed: 1, Replications: 1}
	sums, details, _ := simulator.RunStudy(b.Context(), batch, Study{Details: []string{"limited"}})
	warmUp, measured := batch.Phases(s)
	whole := float64(warmUp+measured) / float64(measured)
	w := &stopwatch{packets: whole * float64(sums.Arrived), copies: whole * details["transmissions"][0]}
	w.replicate = func() {
		start := time.Now()
		if _, _, err := simulator.RunStudy(b.Context(), batch, Study{Details: groups}); err != nil {
			b.Fatal(err)
		}
		w.seconds, batch.First = w.seconds+time.Since(start).Seconds(), batch.First+1
	}
	return w
}
