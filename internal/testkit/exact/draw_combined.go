package exact

import (
	"fmt"
	"maps"
	"math"
	"slices"
)

// Combined has the features of [Radio] together.
var Combined = Families{
	{"a class's link", (*RadioCase).drawBesideAClass}, {"grant_free link", (*RadioCase).drawRepetitions},
	{"measured hall", (*RadioCase).drawHall}, {"grant_free code", (*RadioCase).drawCrowdedCode},
}

// drawBesideAClass makes a solved link a class, and adds a lossy one that has blocks of its own.
func (c *RadioCase) drawBesideAClass(d dice) {
	pick(d, c.drawMemory, c.drawCode, c.drawRuns, func(d dice) { c.drawDetour(d, pick(d, c.drawMiss, c.drawWeak)) })(d)
	own := map[string]any{}
	for _, name := range []string{"users", "load", "traffic", "retransmissions", "survival_packets"} {
		if value, set := c.Scenario[name]; set {
			own[name] = value
			delete(c.Scenario, name)
		}
	}
	if load, _ := own["load"].(float64); own["traffic"] == nil {
		own["load"] = load * pick(d, 1, d.between(1e-3, 1))
	}
	users, rounds := pick(d, 1, 4), 1+d.IntN(4)
	other := map[string]any{"users": users, "load": float64(users) * d.between(0.1, 1), "retransmissions": rounds - 1}
	blocks, _ := c.Scenario["blocks"].(int)
	names := pick(d, [2]string{"a", "b"}, [2]string{"b", "a"})
	c.Scenario["blocks"], c.Classes = blocks+users*rounds, map[string]map[string]any{names[0]: own, names[1]: other}
	c.Formulas += fmt.Sprintf(" - (class == %q ? %v : 0)", names[1], pick(d, 0, 10, 30))
	truths := map[string]float64{}
	for name, truth := range c.Truths {
		truths[names[0]+"."+name] = truth
	}
	c.Truths, c.Asked = truths, names[0]+"."+c.Asked
}

// drawRepetitions has one user, whose packets come too far apart to meet. It repeats until it hears that it was decoded.
func (c *RadioCase) drawRepetitions(d dice) {
	l := c.drawLink(d, 0)
	if d.oneIn(2) {
		c.drawChannel(d, &l)
	}
	if d.oneIn(2) {
		l.Thresholds = c.drawCurve(d)
	}
	rounds, delay := len(l.SNRs), d.IntN(4)
	maps.Copy(c.Scenario, map[string]any{
		"access": "grant_free", "repetitions": rounds, "feedback_delay": delay,
		"users": 1, "blocks": pick(d, 1, 3, 20), "traffic": "periodic", "load": 1.0 / pick(d, 4.0, 8, 50),
	})
	c.Truths["packet_loss"], c.Asked = l.Undecoded(rounds), pick(d, "packet_loss", "packet_loss", "packet_loss", "power_mw")
	for round, snr := range l.SNRs {
		c.Truths["power_mw"] += milliwattsAnSNR * snr * l.Undecoded(max(round-delay, 0))
	}
}

// drawHall has a quiet cell of many users, of whom a few lie far off, and perhaps beyond the reach of a power limit.
func (c *RadioCase) drawHall(d dice) {
	const usualDB, noiseDBm = 60, -100
	near := c.drawLink(d, 0)
	if d.oneIn(2) {
		c.drawChannel(d, &near)
	}
	users, beyondDB := pick(d, 20, 200, 2000, 10000), math.Round(d.between(2, 40))
	pathlosses := slices.Repeat([]float64{usualDB}, users)
	for i := range pick(d, 1, 1, 8) {
		pathlosses[d.IntN(users)] = usualDB + beyondDB - float64(i)/8
	}
	delete(c.Scenario, "min_distance")
	delete(c.Scenario, "max_distance")
	maps.Copy(c.Scenario, map[string]any{"users": users, "blocks": 20, "load": d.between(0.01, 0.3), "pathlosses_db": pathlosses})
	if d.oneIn(4) {
		c.Scenario["traffic"], c.Scenario["load"] = "periodic", pick(d, 0.25, 2)
	}
	limitDBm := math.Inf(1)
	if c.Asked = pick(d, "packet_loss", "packet_loss", "power_mw"); c.Asked == "packet_loss" || d.oneIn(3) {
		limitDBm = noiseDBm + usualDB + math.Round(10*math.Log10(slices.Max(near.SNRs)))
		c.Scenario["max_power_dbm"] = limitDBm
	}
	members := map[float64]float64{}
	for _, dB := range pathlosses {
		members[dB]++
	}
	for _, dB := range slices.Sorted(maps.Keys(members)) {
		l, share := near, members[dB]/float64(users)
		l.SNRs = slices.Clone(l.SNRs)
		for attempts := range l.SNRs {
			l.SNRs[attempts] = min(l.SNRs[attempts], linear(limitDBm-noiseDBm-dB))
			c.Truths["power_mw"] += share * linear(noiseDBm+dB) * l.SNRs[attempts] * l.Undecoded(attempts)
		}
		c.Truths["packet_loss"] += share * l.Undecoded(len(l.SNRs))
	}
}

func (c *RadioCase) drawCrowdedCode(d dice) {
	antennas, blocks := c.drawPool(d)
	load, dB := d.between(0.005, 2), math.Round(d.between(2, 45))
	c.Scenario["load"], c.Scenario["received_snr_db"], c.Asked = load, dB, "packet_loss"
	for _, t := range c.drawCurve(d) {
		loss := 1.0
		if !math.IsInf(t[0], 1) {
			loss = Crowded(antennas, t[0], linear(dB), []float64{load / float64(blocks)}, []float64{linear(dB)})
		}
		c.Truths["packet_loss"] += t[1] * loss
	}
}
