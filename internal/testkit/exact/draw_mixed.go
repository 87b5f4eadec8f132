package exact

import (
	"maps"
	"math"
)

// Mixed has classes whose packets are seldom, or come with alarms.
var Mixed = Families{
	{"seldom class", func(c *RadioCase, d dice) { c.drawLastClass(d, Cell{}) }},
	{"classes with alarms", func(c *RadioCase, d dice) { c.drawLastClass(d, c.drawAlarms(d)) }},
	{"grant_free with alarms", (*RadioCase).drawGrantFreeAlarms},
}

// drawAlarms returns a cell that has nothing else.
func (c *RadioCase) drawAlarms(d dice) Cell {
	alarms := Cell{BurstStart: d.between(1e-9, 1e-3), BurstLength: d.between(1, 200)}
	c.Scenario["burst_start"], c.Scenario["burst_length"], c.Scenario["burst_load"] = alarms.BurstStart, alarms.BurstLength, 1
	return alarms
}

func (c *Cell) regimeShares() [2]float64 {
	odds := c.BurstStart * c.BurstLength
	return [2]float64{1 / (1 + odds), odds / (1 + odds)}
}

// setShare gives a class's metric its truth, from that of each regime and the packets that come in it.
func (c *RadioCase) setShare(name string, byRegime, packets [2]float64) {
	c.Truths[name] = (byRegime[0]*packets[0] + byRegime[1]*packets[1]) / (packets[0] + packets[1])
}

func (c *RadioCase) drawGrantFreeAlarms(d dice) {
	antennas, blocks := c.drawPool(d)
	alarms, names := c.drawAlarms(d), []string{"a", "b"}
	var means [2][]float64
	var snrs []float64
	c.Classes = map[string]map[string]any{}
	for _, name := range names {
		load, dB := d.between(1e-4, 1), math.Round(d.between(2, 45))
		burst := max(load, min(load*d.between(1, 1e4), float64(blocks*antennas), 8))
		c.Classes[name], snrs = map[string]any{"load": load, "burst_load": burst, "received_snr_db": dB}, append(snrs, linear(dB))
		means[0], means[1] = append(means[0], load/float64(blocks)), append(means[1], burst/float64(blocks))
	}
	for i, name := range names {
		var loss, packets [2]float64
		for regime, share := range alarms.regimeShares() {
			loss[regime], packets[regime] = Crowded(antennas, c.threshold(), snrs[i], means[regime], snrs), share*means[regime][i]
		}
		c.setShare(name+".packet_loss", loss, packets)
	}
	c.Asked = pick(d, names...) + ".packet_loss"
}

// drawLastClass puts one user with a retransmission behind a class with none.
func (c *RadioCase) drawLastClass(d dice, alarms Cell) {
	l := lastClass{Cell: alarms, target: d.between(1e-9, 1e-2)}
	l.Blocks, l.Users = 1+d.IntN(6), pick(d, 8, 25)
	l.Load, l.loads[0] = float64(l.Blocks)*d.between(1e-3, 0.3), d.between(1e-7, 0.1)
	first := map[string]any{"users": l.Users, "load": l.Load, "retransmissions": 0, "target_bler": 1e-12}
	last := map[string]any{"users": 1, "load": l.loads[0], "retransmissions": 1, "target_bler": l.target}
	if l.loads[1] = l.loads[0]; alarms.BurstStart > 0 {
		l.BurstLoad = min(l.Load*d.between(1, 100), 1.2*float64(l.Blocks))
		first["burst_load"] = l.BurstLoad
	}
	if l.periodic = d.oneIn(3); l.periodic {
		load := 1 / math.Round(1/l.loads[0])
		l.loads = [2]float64{load, load}
		maps.Copy(last, map[string]any{"traffic": "periodic", "load": load})
	} else if alarms.BurstStart > 0 {
		l.loads[1] = pick(d, l.loads[0], d.between(l.loads[0], 0.9), 0.5)
		last["burst_load"] = l.loads[1]
	}
	c.Scenario["blocks"], c.Classes = l.Blocks, map[string]map[string]any{"a": first, "b": last}
	c.Formulas = `priority = class == "a" ? 9 : round` + "\ntarget = target_bler"
	c.Truths["b.drop_rate"], c.Truths["b.packet_loss"] = l.solve()
	c.Asked = pick(d, "b.drop_rate", "b.packet_loss")
}

// lastClass is one user, who gets the blocks that a cell's other packets leave. Its older packet goes first.
type lastClass struct {
	Cell
	loads    [2]float64 // by regime
	periodic bool       // so that it never has two packets
	target   float64    // of each attempt
}

func (l *lastClass) solve() (dropRate, loss float64) {
	var noneLeft, oneLeft, waiting [2]float64 // the last is the chance of a regime with an older packet
	for regime, law := range l.arrivals() {
		for _, p := range law[l.Blocks:] {
			noneLeft[regime] += p
		}
		if !l.periodic {
			oneLeft[regime] = law[l.Blocks-1]
		}
	}
	shares, turns := l.regimeShares(), l.turns()
	for range 500 { // each pass shrinks the error to at most 0.9 of itself
		var next [2]float64
		for regime, load := range l.loads {
			denied := shares[regime]*noneLeft[regime] + waiting[regime]*oneLeft[regime]
			for to, chance := range turns[regime] {
				next[to] += chance * load * (denied + (shares[regime]-denied)*l.target)
			}
		}
		waiting = next
	}
	packets := shares[0]*l.loads[0] + shares[1]*l.loads[1]
	dropRate = (waiting[0]*noneLeft[0] + waiting[1]*noneLeft[1]) / packets
	return dropRate, dropRate + ((waiting[0]+waiting[1])/packets-dropRate)*l.target
}
