package exact

import (
	"fmt"
	"strings"
)

// Detours has a second way to a packet's next round, which says little or nothing of its channel.
var Detours = Families{
	{"held", func(c *RadioCase, d dice) { c.drawDetour(d, c.drawHold) }},
	{"missed grants", func(c *RadioCase, d dice) { c.drawDetour(d, c.drawMiss) }},
	{"sent weakly", func(c *RadioCase, d dice) { c.drawDetour(d, c.drawWeak) }},
	{"a class ahead", func(c *RadioCase, d dice) { c.drawDetour(d, c.drawClassAhead) }},
}

// A detour has one chance before the last round and another in it, and leaves that share of an attempt's power.
type detour struct{ chance, inLastRound, power float64 }

func (c *RadioCase) drawDetour(d dice, draw func(dice) detour) {
	l := c.drawLink(d, 0)
	lingers, byRound := !d.oneIn(3), d.oneIn(3)
	if lingers {
		c.drawChannel(d, &l)
	}
	if d.oneIn(4) {
		l.Thresholds = c.drawCurve(d)
	}
	if byRound {
		c.Formulas = strings.Replace(c.Formulas, "attempts", "round", 1)
	}
	off := draw(d)
	loss, spent := l.Follow(func(round, attempts int) []Way {
		chance, snr := off.chance, l.SNRs[attempts]
		if round == len(l.SNRs)-1 {
			chance = off.inLastRound
		}
		if byRound {
			snr = l.SNRs[round]
		}
		return []Way{{1 - chance, snr}, {chance, off.power * snr}}
	})
	own := ""
	if c.Classes != nil {
		own = "b."
	}
	c.Truths[own+"packet_loss"], c.Truths[own+"power_mw"], c.Asked = loss, milliwattsAnSNR*spent, own+pick(d, "packet_loss", "packet_loss", "packet_loss", "power_mw")
	if !lingers && d.oneIn(2) { // its packets are then lost independently
		c.Scenario["survival_packets"], c.Asked = 1, own+"service_unavailability"
		c.Truths[c.Asked] = loss * loss
	}
}

func (c *RadioCase) drawHold(d dice) detour {
	chance := d.between(1e-5, 0.2)
	c.Formulas += fmt.Sprintf("\nsend = rounds_left == 0 || random > %v", chance)
	return detour{chance: chance}
}

func (c *RadioCase) drawMiss(d dice) detour {
	chance := d.between(1e-5, 0.2)
	c.Scenario["grant_loss"] = chance
	return detour{chance: chance, inLastRound: chance}
}

func (c *RadioCase) drawWeak(d dice) detour {
	chance, dB := d.between(1e-5, 0.2), pick(d, 10.0, 20, 40)
	c.Formulas += fmt.Sprintf(" - (random < %v ? %v : 0)", chance, dB)
	return detour{chance, chance, linear(-dB)}
}

// drawClassAhead leaves the link one periodic user, behind a class that may take every block.
func (c *RadioCase) drawClassAhead(d dice) detour {
	const users = 8
	blocks := 1 + d.IntN(4)
	load := float64(blocks) * d.between(0.003, 0.3)
	c.Classes = map[string]map[string]any{"a": {"users": users, "load": load, "retransmissions": 0}, "b": {"users": 1, "load": 0.25, "traffic": "periodic"}}
	c.Scenario["blocks"], c.Formulas = blocks, strings.Replace(c.Formulas, "priority = round", `priority = class == "a" ? 9 : round`, 1)
	delete(c.Scenario, "users")
	delete(c.Scenario, "load")
	taken := 0.0
	for packets := blocks; packets <= users; packets++ {
		taken += binomial(users, packets, load/users, 1-load/users)
	}
	return detour{chance: taken, inLastRound: taken}
}
