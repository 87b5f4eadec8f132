// Package spatial plans pairs for a receiver with several antennas, under
// statistical channel knowledge. It counts on the MMSE filter and not on
// cancellation, so a packet fails with probability
//
//	P(M, t) + p(t) × Jt/(1 + Jt),
//
// where p is the density of the gain, t is its γ over its mean SNR, and J is its
// partner's mean SNR times ζ. Each packet's least SNR rises with the other's, and
// the pair's least SNRs are the limit of that iteration.
package spatial

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/memo"
	"github.com/fivenines/fivenines/model/internal/channel"
)

// Packet is what is known of a packet that is about to be sent.
type Packet struct {
	Residual, Zeta float64 // γ and ζ
	Target, SNR    float64 // on a block of its own
	Price          float64 // of a unit of SNR
}

// Planner plans for one number of antennas. It never changes.
type Planner struct {
	law *channel.Law
	// rises holds the factor by which interference raises a packet's SNR, by its own
	// t when alone and by J times one more than that t.
	rises [rows][columns]float32
}

// The table's nodes cut each octave into equal steps.
const (
	rowBits, columnBits     = 2, 2
	leastRow, mostRow       = -26, 7
	leastColumn, mostColumn = -12, 56
	rows                    = (mostRow-leastRow)<<rowBits + 1
	columns                 = (mostColumn-leastColumn)<<columnBits + 1
)

var planners = memo.New[int, *Planner](channel.MostAntennas)

// New returns the planner for at least two antennas.
func New(antennas int) *Planner {
	return planners.Get(antennas, func() (*Planner, bool) {
		p := &Planner{law: channel.NewLaw(antennas)}
		for row := range p.rises {
			alone := node(row, leastRow, rowBits)
			t, target := alone, p.law.Below(alone)
			for column := range p.rises[row] {
				for step := 0; step < 30 && target < 1-1e-9; step++ {
					before := t
					if t = p.improve(t, node(column, leastColumn, columnBits)/(1+alone), target); math.Abs(t-before) < 1e-3*t {
						break
					}
				}
				p.rises[row][column] = float32(alone / t)
			}
		}
		return p, true
	})
}

func node(index, least int, bits uint) float64 {
	return math.Float64frombits(uint64((1023+least)<<bits+index) << (52 - bits))
}

// locate returns the node at or under x, and how far x is towards the next.
func locate(x float64, least, nodes int, bits uint) (index int, fraction float64) {
	b := math.Float64bits(x)
	index = int(b>>(52-bits)) - (1023+least)<<bits
	if uint(index) >= uint(nodes-1) {
		return min(max(index, 0), nodes-2), 0
	}
	return index, float64(float64(int64(b<<(12+bits)>>12)) * 0x1p-52)
}

// improve takes a Newton step towards the t at which a packet just meets its target.
func (p *Planner) improve(t, interference, target float64) float64 {
	below, density := p.law.BelowAndDensity(t)
	damping := 1 / (1 + float64(interference*t))
	exposed := float64(interference * t * damping)
	slope := density * (t + float64(exposed*(float64(p.law.Antennas()-1)-t+damping)))
	return float64(t * min(max(1-(below+float64(density*exposed)-target)/slope, 0.5), 1.5))
}

// Row is a packet made ready for many lookups.
type Row struct {
	Packet
	alone     float64 // t
	low, high *[columns]float32
	fraction  float64
}

// Row returns the packet's place in the table.
func (p *Planner) Row(packet Packet) Row {
	r := Row{Packet: packet, alone: packet.Residual / packet.SNR}
	index, fraction := locate(r.alone, leastRow, rows, rowBits)
	r.low, r.high, r.fraction = &p.rises[index], &p.rises[index+1], fraction
	return r
}

func (r *Row) beside(interference float64) float64 {
	column, fraction := locate(interference*(1+r.alone), leastColumn, columns, columnBits)
	along := func(row *[columns]float32) float64 {
		return float64(row[column]) + float64(fraction*(float64(row[column+1])-float64(row[column])))
	}
	low := along(r.low)
	return float64(r.SNR * (low + float64(r.fraction*(along(r.high)-low))))
}

func estimate(a, b *Row) (snrA, snrB float64) {
	const mostSweeps, closeEnough = 12, 1.03
	snrB = b.SNR
	for range mostSweeps {
		before := snrB
		snrA = a.beside(b.Zeta * snrB)
		if snrB = b.beside(a.Zeta * snrA); snrB < closeEnough*before {
			break
		}
	}
	return snrA, snrB
}

// Cost is a pair's power less the two powers alone, within about 1% of its power.
func Cost(a, b *Row) float64 {
	snrA, snrB := estimate(a, b)
	return max(float64((snrA-a.SNR)*a.Price)+float64((snrB-b.SNR)*b.Price), 0)
}

// SNRs returns a pair's least mean SNRs, to about six digits.
func (p *Planner) SNRs(a, b *Row) (snrA, snrB float64) {
	snrA, snrB = estimate(a, b)
	tA, tB := a.Residual/snrA, b.Residual/snrB
	for range 200 {
		beforeA, beforeB := tA, tB
		tA = p.improve(tA, b.Zeta*b.Residual/tB, a.Target)
		tB = p.improve(tB, a.Zeta*a.Residual/tA, b.Target)
		if math.Abs(tA-beforeA) < 1e-5*tA && math.Abs(tB-beforeB) < 1e-5*tB {
			break
		}
	}
	return a.Residual / tA, b.Residual / tB
}
