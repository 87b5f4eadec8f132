package estimate_test

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/testkit/pointtest"
)

func aimAt(dB float64, more string) string {
	return fmt.Sprintf("policy \"aimed\" {\npriority = round\npower_dbm = noise_dbm + pathloss_db + %v %s\n}", dB, more)
}

func checkFound(t *testing.T, policy string, cell pointtest.Cell, name string, want float64) {
	got := pointtest.RunFor(t, pointtest.Load(t, policy+"\n"+cell.Source()).Points[0].Scenario, pointtest.Precision(0.4, name), 1, 60)
	if e := got.Of(name); e.Warning != "" || math.Abs(*e.Value-want) > 4**e.StdError+1e-6*want {
		t.Errorf("got %g [%g, %g], want %g; %s", *e.Value, *e.Lower, *e.Upper, want, e.Warning)
	}
}

// below is the chance of such a gain at two antennas.
func below(gain float64) float64 { return -math.Expm1(-gain) - gain*math.Exp(-gain) }

// On a channel that stands still, a packet is lost if the gain is under the threshold over the SNR of all its attempts.
func standingCell(more pointtest.Parameters) pointtest.Cell {
	p := pointtest.Parameters{"policy": "aimed", "users": 1, "blocks": 3, "load": 0.3, "placement": "even", "time_correlation": 1, "antennas": 2}
	maps.Copy(p, more)
	return pointtest.Cell{Scenario: p}
}

func TestACommonWayToTheLastRoundDoesNotHideARareOne(t *testing.T) {
	const hold = "\nsend = rounds_left == 0 || random > 3e-4"
	for name, c := range map[string]struct {
		policy string
		cell   pointtest.Parameters
		want   float64
	}{
		"held":           {aimAt(30, hold), pointtest.Parameters{"retransmissions": 1}, 3e-4*below(1e-3) + 0.9997*below(1e-3/2)},
		"a missed grant": {aimAt(30, ""), pointtest.Parameters{"retransmissions": 1, "grant_loss": 3e-4, "users": 8, "blocks": 16}, 9e-8 + 6e-4*below(1e-3) + below(1e-3/2)},
		"sent weakly":    {aimAt(30, "- (round == 0 && random < 0.01 ? 60 : 0)"), pointtest.Parameters{"retransmissions": 1}, 0.01*below(1e-3) + 0.99*below(1e-3/2)},
		"held twice":     {aimAt(20, "+ 30 * attempts"+hold), pointtest.Parameters{"retransmissions": 2}, 9e-8*below(1e-2) + 6e-4*below(1/100100.0)},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			checkFound(t, c.policy, standingCell(c.cell), metric.PacketLoss, c.want)
		})
	}
}

// The other class's retransmission gives an episode the phases in which a user can have sent before.
func TestTheRiskOfAUsersFirstPacketDoesNotHideThatOfItsNext(t *testing.T) {
	cell := standingCell(nil)
	cell.Classes = map[string]pointtest.Parameters{"a": {"retransmissions": 0}, "b": {"retransmissions": 1}}
	checkFound(t, aimAt(35, ""), cell, "a.packet_loss", below(math.Pow(10, -3.5)))
}

func TestOneFarUserAmongThousandsIsFound(t *testing.T) {
	const users = 2000
	hall := func(more pointtest.Parameters) pointtest.Cell {
		pathlosses := slices.Repeat([]float64{60}, users)
		pathlosses[1234] = 90
		maps.Copy(more, pointtest.Parameters{"users": users, "blocks": 20, "load": 0.01, "retransmissions": 0, "noise_dbm": -100, "pathlosses_db": pathlosses})
		return pointtest.Cell{Scenario: more}
	}
	t.Run("it loses much", func(t *testing.T) {
		t.Parallel()
		want := -((users-1)*math.Expm1(-1e-4) + math.Expm1(-0.1)) / users
		checkFound(t, aimAt(40, ""), hall(pointtest.Parameters{"policy": "aimed", "max_power_dbm": 0}), metric.PacketLoss, want)
	})
	t.Run("it spends much", func(t *testing.T) {
		t.Parallel()
		checkFound(t, "", hall(pointtest.Parameters{"target_bler": 0.01}), metric.PowerMW, 1e-4*(users-1+1e3)/users/-math.Log(0.99))
	})
}

// The other class has a hundred times the packets, and so the likelier way to any rare number.
func TestARareClassHasItsOwnRareNumbers(t *testing.T) {
	const rare = 1e-11
	for name, c := range map[string]struct {
		policy          string
		retransmissions int
		code            pointtest.Parameters
	}{
		"the floor of a code":    {aimAt(10, "+ 20 * attempts"), 1, pointtest.Parameters{"snr_db": []float64{0, 1}, "bler": []float64{0.5, 1e-3}, "floor": rare}},
		"a way through a policy": {aimAt(40, fmt.Sprintf("- (random < %v ? 100 : 0)", rare)), 0, nil},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			checkFound(t, c.policy, pointtest.Cell{
				Scenario: pointtest.Parameters{"policy": "aimed", "users": 1, "blocks": 4, "placement": "even", "antennas": 4, "retransmissions": c.retransmissions},
				Code:     c.code, Classes: map[string]pointtest.Parameters{"a": {"load": 1}, "b": {"load": 0.01}},
			}, "b.packet_loss", rare)
		})
	}
}
