package decode

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/fivenines/fivenines/model/internal/fading"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// sinrByElimination is the plain twin of the filter: it solves (I + Σ w p h hᴴ) x = h.
func sinrByElimination(own []complex128, others [][]complex128, weights []float64) (sinr float64) {
	n := len(own)
	rows := make([][]complex128, n)
	for i := range rows {
		rows[i] = append(make([]complex128, n), own[i])
		rows[i][i] = 1
		for k, h := range others {
			for j := range n {
				rows[i][j] += complex(weights[k], 0) * h[i] * cmplx.Conj(h[j])
			}
		}
	}
	for i := range rows {
		for j := range rows {
			for k, factor := 0, rows[j][i]/rows[i][i]; k <= n && j != i; k++ {
				rows[j][k] -= factor * rows[i][k]
			}
		}
	}
	for i := range rows {
		sinr += real(cmplx.Conj(own[i]) * rows[i][n] / rows[i][i])
	}
	return sinr
}

// listed gives each user the channel that it has for it.
type listed struct {
	fading.Law
	channels [][]complex128
}

func (l listed) Vector(who sample.Owner, h []float64) {
	for i, x := range l.channels[who.User] {
		h[2*i], h[2*i+1] = real(x), imag(x)
	}
}

func (l listed) Gain(who sample.Owner) float64 {
	return math.Pow(cmplxs.Norm(l.channels[who.User], 2), 2)
}

func TestACrowdIsDecodedAsTheFormulaSays(t *testing.T) {
	random, failures := rand.New(rand.NewPCG(1, 1)), 0
	for range 2000 {
		antennas, n, leftOver := 1+random.IntN(5), 1+random.IntN(7), []float64{0, 0.05, 1}[random.IntN(3)]
		channels, queue, events, weights := make([][]complex128, n), make([]packet.Packet, n), make([]*packet.Event, n), slices.Repeat([]float64{1}, n)
		for i := range n {
			for scale := math.Exp(2 * random.Float64()); len(channels[i]) < antennas; {
				channels[i] = append(channels[i], complex(scale*random.NormFloat64(), scale*random.NormFloat64()))
			}
			queue[i].Residual, events[i] = 5*random.Float64(), &packet.Event{Place: int32(i), Owner: sample.Owner{User: uint16(i)}, SNR: 1, Outcome: packet.Failed}
			if random.IntN(5) == 0 {
				events[i].Outcome, weights[i] = packet.Redundant, leftOver
			}
		}
		NewCrowd(&Receiver{Config: Config{Links: make([]Link, 1), Antennas: antennas, SICResidual: leftOver}, Fading: listed{channels: channels}}).Decode(queue, events)
		sinr := func(i int) float64 {
			others := slices.Clone(weights)
			others[i] = 0
			return sinrByElimination(channels[i], channels, others)
		}
		decoded := make([]bool, n)
		for range n {
			for i := range n {
				if events[i].Outcome != packet.Redundant && sinr(i) >= queue[i].Residual {
					decoded[i], weights[i] = true, leftOver
				}
			}
		}
		for i, e := range events {
			if e.Outcome == packet.Failed {
				failures++
			}
			if decoded[i] != (e.Outcome == packet.Decoded) || e.Outcome == packet.Failed && math.Abs(e.SINR/sinr(i)-1) > 1e-9 {
				t.Fatalf("%+v should have the SINR %g", e, sinr(i))
			}
		}
	}
	if failures < 1000 {
		t.Errorf("only %d failed", failures)
	}
}

// A nearness that tends to 1 where nothing then fails would lead a search into a dead end.
func TestNearnessIsTheShareOfTheThresholdsAtWhichACopyFails(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 300 {
		antennas, n := 1+random.IntN(4), 1+random.IntN(6)
		channels := make([][]complex128, n)
		for i := range n * antennas {
			channels[i%n] = append(channels[i%n], complex(3*random.NormFloat64(), 3*random.NormFloat64()))
		}
		first := func(threshold float64) *packet.Event {
			queue, events := slices.Repeat([]packet.Packet{{Residual: threshold}}, n), make([]*packet.Event, n)
			for i := range events {
				events[i] = &packet.Event{Place: int32(i), Owner: sample.Owner{User: uint16(i)}, SNR: 1, Outcome: packet.Failed}
			}
			NewCrowd(&Receiver{Config: Config{Links: make([]Link, 1), Antennas: antennas}, Fading: listed{channels: channels}, Detail: Full}).Decode(queue, events)
			return events[0]
		}
		if e := first(0.01); e.Outcome == packet.Decoded {
			if edge := 0.01 / e.Nearness; first(0.999*edge).Outcome != packet.Decoded || first(1.001*edge).Outcome != packet.Failed {
				t.Fatalf("%d copies at %d antennas do not fail from %g on", n, antennas, edge)
			}
		}
	}
}
