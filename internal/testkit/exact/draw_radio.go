package exact

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
)

// RadioCase is a random cell with memory, a code, runs of losses, grant-free access or classes.
type RadioCase struct {
	Family         string
	Scenario, Code map[string]any // as a sweep file sets them
	Classes        map[string]map[string]any
	Formulas       string
	// Truths are by "metric" or "class.metric", and Asked is the one that the case is drawn for.
	Truths map[string]float64
	Asked  string
}

// Families are those that cases take turns in.
type Families []struct {
	Name string
	draw func(*RadioCase, dice)
}

// Radio has each feature by itself.
var Radio = Families{
	{"memory", (*RadioCase).drawMemory}, {"code", (*RadioCase).drawCode}, {"runs", (*RadioCase).drawRuns},
	{"grant_free", (*RadioCase).drawGrantFree}, {"classes", (*RadioCase).drawClasses},
}

// Draw returns the case of that number. Half of them are drawn until what they ask for is rare.
func (f Families) Draw(number uint64) RadioCase {
	d, family := dice{rand.New(rand.NewPCG(number, 24))}, f[int(number)%len(f)]
	most := pick(d, 1e-7, 0.3)
	for {
		c := RadioCase{Family: family.Name, Truths: map[string]float64{}, Scenario: map[string]any{
			"min_distance": 50, "max_distance": 50, "noise_dbm": -100, "rate": d.between(0.3, 3), "policy": "drawn",
		}}
		family.draw(&c, d)
		if truth := c.Truths[c.Asked]; strings.HasSuffix(c.Asked, "power_mw") || truth > 1e-12 && truth < most {
			return c
		}
	}
}

// milliwattsAnSNR is that of the one distance, at that noise.
const milliwattsAnSNR = 50 * 50 * 1e-10

func (c *RadioCase) threshold() float64 {
	rate, _ := c.Scenario["rate"].(float64)
	return math.Exp2(rate) - 1
}

// drawLink gives a few users all the blocks that they can need, and powers that step up or down.
func (c *RadioCase) drawLink(d dice, rescueDB float64) Link {
	users, rounds, first, boost := pick(d, 1, 2, 5), 1+d.IntN(4), math.Round(d.between(3, 40)), pick(d, -4.0, 0, 3, 12)
	l := Link{Antennas: pick(d, 1, 1, 2, 4), Thresholds: [][2]float64{{c.threshold(), 1}}}
	for attempts := range rounds {
		l.SNRs = append(l.SNRs, linear(first+boost*float64(attempts)))
	}
	c.Formulas = fmt.Sprintf("priority = round\npower_dbm = noise_dbm + pathloss_db + %v + %v * attempts", first, boost)
	if rescueDB != 0 {
		c.Formulas += fmt.Sprintf(" + %v * min(losses_in_row, 3)", rescueDB)
	}
	maps.Copy(c.Scenario, map[string]any{"users": users, "blocks": users * rounds, "load": float64(users) * d.between(0.1, 1), "retransmissions": rounds - 1, "antennas": l.Antennas})
	return l
}

func (c *RadioCase) drawChannel(d dice, l *Link) {
	if l.Time, l.Frequency = pick(d, 0, 1, 1-d.between(1e-5, 0.5), 1-d.between(1e-5, 0.5)), pick(d, 1, 1, 1-d.between(0.001, 0.9)); d.oneIn(3) {
		dB := math.Round(d.between(1, 16)) - 5
		l.RicianK, c.Scenario["rician_k_db"] = linear(dB), dB
	}
	c.Scenario["time_correlation"], c.Scenario["frequency_correlation"] = l.Time, l.Frequency
}

// solveLink may turn the cell into a large and quiet one. That could run out of blocks, and so is
// searched for it, but does so less than once in 1e17 phases.
func (c *RadioCase) solveLink(d dice, l Link) {
	if d.oneIn(3) {
		maps.Copy(c.Scenario, map[string]any{"users": 40, "blocks": 20, "load": d.between(0.01, 0.3)})
	}
	c.Truths["packet_loss"], c.Asked = l.Undecoded(len(l.SNRs)), pick(d, "packet_loss", "packet_loss", "packet_loss", "power_mw")
	for attempts, snr := range l.SNRs {
		c.Truths["power_mw"] += milliwattsAnSNR * snr * l.Undecoded(attempts)
	}
}

func (c *RadioCase) drawMemory(d dice) {
	l := c.drawLink(d, 0)
	c.drawChannel(d, &l)
	c.solveLink(d, l)
}

func (c *RadioCase) drawCode(d dice) {
	l := c.drawLink(d, 0)
	if d.oneIn(2) {
		c.drawChannel(d, &l)
	}
	l.Thresholds = c.drawCurve(d)
	c.solveLink(d, l)
}

// drawCurve gives the cell a code, and returns its thresholds.
func (c *RadioCase) drawCurve(d dice) [][2]float64 {
	snrs, rates := []float64{math.Round(d.between(1, 12)) - 6}, []float64{d.between(0.3, 1)}
	for i := range 1 + d.IntN(4) {
		snrs, rates = append(snrs, snrs[i]+pick(d, 0.5, 1, 2)), append(rates, rates[i]*d.between(0.01, 0.6))
	}
	floor := pick(d, 0, 0, rates[len(rates)-1]*d.between(1e-8, 0.1))
	c.Code = map[string]any{"snr_db": snrs, "bler": rates, "floor": floor}
	return CurveThresholds(snrs, rates, floor)
}

// drawRuns lets a policy answer a run only where each packet's fate is known before the next arrives.
func (c *RadioCase) drawRuns(d dice) {
	rescue, survived := pick(d, 0, 0, -3.0, 5), d.IntN(4)
	l := c.drawLink(d, rescue)
	if users, _ := c.Scenario["users"].(int); rescue != 0 || d.oneIn(3) {
		c.Scenario["traffic"], c.Scenario["load"] = "periodic", float64(users)/4
	}
	c.Scenario["survival_packets"], c.Asked = survived, pick(d, "service_failure_rate", "service_unavailability")
	var losses [4]float64
	for run := range losses {
		raised := l
		raised.SNRs = slices.Clone(l.SNRs)
		floats.Scale(linear(rescue*float64(run)), raised.SNRs)
		losses[run] = raised.Undecoded(len(l.SNRs))
	}
	if slices.Max(losses[:]) < 0.5 {
		c.Truths["service_failure_rate"], c.Truths["service_unavailability"] = Runs(survived, func(run int) float64 { return losses[min(run, 3)] })
	}
}

func (c *RadioCase) drawPool(d dice) (antennas, blocks int) {
	antennas, blocks = pick(d, 1, 2, 3, 4, 6, 8), pick(d, 1, 4, 20)
	maps.Copy(c.Scenario, map[string]any{
		"access": "grant_free", "traffic": "poisson", "sic_residual": 1, "antennas": antennas, "blocks": blocks, "retransmissions": 0, "policy": "paper", "users": 10,
	})
	return antennas, blocks
}

func (c *RadioCase) drawGrantFree(d dice) {
	antennas, blocks := c.drawPool(d)
	var means, snrs []float64
	c.Classes = map[string]map[string]any{}
	names := []string{"a", "b", "c"}[:1+d.IntN(3)]
	for _, name := range names {
		load, dB := d.between(0.005, 2), math.Round(d.between(2, 45))
		c.Classes[name], means, snrs = map[string]any{"load": load, "received_snr_db": dB}, append(means, load/float64(blocks)), append(snrs, linear(dB))
	}
	for i, name := range names {
		loss := Crowded(antennas, c.threshold(), snrs[i], means, snrs)
		c.Truths[name+".packet_loss"], c.Truths[name+".power_mw"] = loss, milliwattsAnSNR*snrs[i]
		c.Truths["packet_loss"] += loss * means[i] / floats.Sum(means)
	}
	c.Asked = pick(d, "", pick(d, names...)+".") + "packet_loss"
}

// drawClasses gives each its own target, rate and share of the packets, which may be tiny.
func (c *RadioCase) drawClasses(d dice) {
	blocks := 1 + d.IntN(10)
	c.Scenario["blocks"], c.Scenario["retransmissions"], c.Classes = blocks, 0, map[string]map[string]any{}
	c.Formulas = `priority = class == "a" ? 2 : class == "b" ? 1 : 0` + "\ntarget = target_bler"
	names := []string{"a", "b", "c"}
	var users []int
	var loads, targets []float64
	for i, name := range names {
		users = append(users, pick(d, 1, 3, 12, 25))
		loads, targets = append(loads, min(float64(blocks)*d.between(1e-4, 0.3), float64(users[i]))), append(targets, d.between(1e-12, 1e-3))
		c.Classes[name] = map[string]any{"users": users[i], "load": loads[i], "target_bler": targets[i], "rate": d.between(0.3, 3)}
	}
	for i, dropped := range Dropped(blocks, users, loads) {
		loss := dropped + (1-dropped)*targets[i]
		c.Truths[names[i]+".drop_rate"], c.Truths[names[i]+".packet_loss"] = dropped, loss
		c.Truths["packet_loss"] += loss * loads[i] / floats.Sum(loads)
	}
	c.Asked = pick(d, "packet_loss", pick(d, names...)+".packet_loss", pick(d, names...)+".drop_rate")
}
