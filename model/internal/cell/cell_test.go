package cell

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mathext"

	"github.com/fivenines/fivenines/model/internal/channel"
	"github.com/fivenines/fivenines/model/internal/decode"
	"github.com/fivenines/fivenines/model/internal/fading"
	"github.com/fivenines/fivenines/model/internal/layout"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/sample"
	"github.com/fivenines/fivenines/model/internal/traffic"
)

// fixedSNR sends every packet that fits at one mean SNR, the first two of them as a pair if it pairs.
type fixedSNR struct {
	snr    float64
	blocks int
	pairs  bool
}

func (f fixedSNR) Decide(phase *Phase, d *Decision) error {
	for place := range phase.Queue {
		p := &phase.Queue[place]
		p.Plan = packet.Plan{SNR: f.snr, Failure: channel.NewLaw(1).Below(p.Residual / f.snr)}
		switch {
		case f.pairs && place == 1:
			d.Alone, d.Pairs = d.Alone[:0], append(d.Pairs, Pair{[2]int{0, 1}, [2]float64{f.snr, f.snr}})
		case len(d.Alone)+len(d.Pairs) < f.blocks:
			d.Alone = append(d.Alone, packet.Ticket(place))
		default:
			d.Denied = append(d.Denied, packet.Ticket(place))
		}
	}
	return nil
}

// anyLaw hides that a law is Rayleigh's, so that the decoder takes its general way.
type anyLaw struct{ fading.Law }

func newCell(policy fixedSNR, change func(*Config, *Parts)) *Cell {
	config := Config{Config: decode.Config{Links: []decode.Link{{LastRound: 2, Residual: 1, Budget: 1e-3, MaxPower: math.Inf(1)}}, Antennas: 1}, Blocks: policy.blocks, Capacity: policy.blocks}
	parts := Parts{
		Traffic: func() traffic.Model {
			return &traffic.Random{Counts: [2]*sample.Count{sample.NewBinomial(6, 0.3), sample.NewBinomial(6, 0.9)}, Alarms: traffic.Alarms{Start: 0.1, End: 0.3}}
		},
		Fading:  func(s *sample.Sampler) fading.Law { return fading.NewRayleigh(1, s) },
		Decoder: decode.NewThreshold,
	}
	change(&config, &parts)
	c := New(config, parts, layout.New(layout.Config{Users: 6, Spread: layout.Even, MinDistance: 1, MaxDistance: 2, PathlossExponent: 2}), policy)
	c.Sampler.Restart(1, 0, 0)
	return c
}

func TestChaseCombiningLosesWhatTheGammaLawSays(t *testing.T) {
	const snr = 1.5
	for name, change := range map[string]func(*Config, *Parts){
		"by quantile": func(*Config, *Parts) {},
		"in general": func(_ *Config, p *Parts) {
			p.Fading = func(s *sample.Sampler) fading.Law { return anyLaw{fading.NewRayleigh(1, s)} }
		},
	} {
		var arrived, lost, risk float64
		newCell(fixedSNR{snr: snr, blocks: 18}, change).Run(t.Context(), 50000, func(r *Report) {
			for _, e := range r.Events {
				switch e.Round {
				case 0:
					arrived++
				case 2:
					risk, lost = risk+e.Risk, lost+float64(e.Outcome)
				}
			}
		})
		if want := arrived * mathext.GammaIncReg(3, 1/snr); math.Abs(lost-want) > 4*math.Sqrt(want) || math.Abs(risk-want) > 3*math.Sqrt(want) {
			t.Errorf("%s: %g lost and %g expected, want %g", name, lost, risk, want)
		}
	}
}

func impaired(c *Config, _ *Parts) { c.GrantLoss, c.Links[0].MaxPower, c.SICResidual = 0.2, 4, 0.1 }

func TestEachPacketHasOneEventAndWaitsUnlessThatEndsIt(t *testing.T) {
	c, seen := newCell(fixedSNR{2, 3, true}, impaired), map[packet.Outcome]bool{}
	c.Run(t.Context(), 2000, func(r *Report) {
		var places, setbacks []int32
		var waiting []sample.Owner
		for i, e := range r.Events {
			if places, seen[e.Outcome] = append(places, e.Place), true; e.Outcome != packet.Decoded {
				setbacks = append(setbacks, int32(i))
			}
			if e.Outcome != packet.Decoded && e.Round < 2 {
				waiting = append(waiting, sample.Owner{User: e.User, Slot: e.Slot, Round: e.Round + 1, Last: e.Last})
			}
			if e.Power > 4.000001 || e.Limited != (e.Outcome <= packet.Missed && 2*r.Queue[e.Place].Price > 4) || e.Sent() != (e.Power > 0) {
				t.Fatalf("%+v", e)
			}
		}
		slices.Sort(places)
		if len(slices.Compact(places)) != len(r.Queue) || !slices.Equal(setbacks, r.Setbacks) ||
			!slices.EqualFunc(waiting, c.Waiting(), func(o sample.Owner, p packet.Packet) bool { return o == p.Owner }) {
			t.Fatalf("events %+v, and then %+v wait", r.Events, c.Waiting())
		}
	})
	if len(seen) != 4 {
		t.Errorf("saw only the outcomes %v", seen)
	}
}

func outcomes(c *Cell, phases int) (all []packet.Outcome) {
	for range phases {
		for _, e := range c.Advance().Events {
			all = append(all, e.Outcome)
		}
	}
	return all
}

func TestDetailMovesNoTrajectory(t *testing.T) {
	for _, change := range []func(*Config, *Parts){func(*Config, *Parts) {}, impaired} {
		usual, full := newCell(fixedSNR{2, 3, true}, change), newCell(fixedSNR{2, 3, true}, change)
		if full.SetDetail(decode.Full); !slices.Equal(outcomes(usual, 500), outcomes(full, 500)) {
			t.Error("the outcomes differ")
		}
	}
}

func TestASavedStateGoesOnAsTheOriginal(t *testing.T) {
	original, twin := newCell(fixedSNR{1, 2, true}, impaired), newCell(fixedSNR{1, 2, true}, impaired)
	for trial := range uint64(50) {
		var state State
		outcomes(original, 7)
		original.Save(&state)
		twin.Load(&state)
		original.Sampler.Restart(2, trial, 0)
		twin.Sampler.Restart(2, trial, 0)
		if !reflect.DeepEqual(outcomes(original, 3), outcomes(twin, 3)) {
			t.Fatalf("trial %d differs", trial)
		}
	}
}
