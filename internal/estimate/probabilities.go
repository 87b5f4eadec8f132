package estimate

import (
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model"
)

// probability is for a share of packets or phases, whose events may come in bursts.
// Until splitting has found enough of them, counting's bound stands, since an unseen
// one may have any weight up to 1.
func (v view) probability(q quantity, burst float64) interval {
	f := v.fit(q)
	result := f.count(v.z, burst)
	_, fully := v.aimsAt(q)
	if v.found(q, f) && f.value <= 0.5 {
		result = f.mean(v.z, 0, "").orLess(f, v.z, f.value)
	} else if hidden := v.hidden(); hidden != "" && (!fully || !v.splits()) {
		result.doubt = v.didNotLook(q, hidden)
	}
	if v.splits() {
		result.method = string(model.Splitting)
	}
	return result.atMost(1)
}

var nearOutages = quantity{name: "near outages", ratio: ratio{top: func(r *row) float64 { return r.NearOutages }, bottom: phases}}

// congestion is for outages and drops. most is an upper bound known beforehand,
// and perOutage bounds the metric as a multiple of the outage probability.
func (v view) congestion(q quantity, burst, most, perOutage float64) interval {
	result, f := v.probability(q, burst), v.fit(q)
	// Every outage is among the phases that come as near to one as splitting reaches.
	if near := v.fit(nearOutages); v.splits() && !v.found(q, f) && result.doubt == "" && most > 0 && near.events() >= enoughEvents {
		const caution = 3 // they lie at the edge of its reach
		result.upper = min(result.upper, max(caution*near.bound(v.z, 0).upper*perOutage, f.bound(v.z, 0).upper))
	}
	// A bound under the estimate can only come from chance in the estimate. One of
	// 0 is left to view.impossible: an interval is never 0 ± 0.
	if most > 0 && most < result.upper || most > 0 && result.doubt != "" && f.value == 0 {
		result.upper, result.doubt = max(most, result.value), ""
	}
	return result
}

// dropRate is part of the packet loss, which may be the better known.
func (v view) dropRate(q quantity) interval {
	result := v.congestion(q, v.dropBurst(), v.facts.MostDropRate, v.facts.MostDropsPerOutage/v.facts.Load)
	all := quantityOf(metric.PacketLoss)
	if _, surveyed := v.surveyed(all, ""); surveyed || v.found(all, v.fit(all)) {
		if loss := v.loss(all); loss.doubt == "" {
			result.upper = max(min(result.upper, loss.upper), result.value)
		}
	}
	return result
}

// loss sums probabilities of loss, which can be far under 1 each.
func (v view) loss(q quantity) interval {
	result, ok := v.surveyed(q, "")
	if f := v.fit(q); ok {
		// Without retransmissions every packet adds the same, and there is no spread.
		result = result.orLess(f, v.z, f.value)
	} else {
		result = v.probability(q, v.dropBurst())
	}
	if result.method = "conditional"; v.splits() {
		result.method += "+splitting"
	}
	return result.atMost(1)
}

// decodeLoss needs no looking where the policy keeps it at or under its target.
func (v view) decodeLoss(q quantity) interval {
	result, f := v.loss(q), v.fit(q)
	_, surveyed := v.surveyed(q, "")
	if most := v.facts.MostDecodeLoss; most < 1 && !surveyed && !v.found(q, f) {
		counted := result.upper
		result = f.mean(v.z, 0, result.method).orLess(f, v.z, f.value)
		if !v.facts.EvenLoss || f.events() < eventsInPassing {
			result.upper, result.doubt = max(result.upper, min(most, counted)), ""
		}
	}
	return result.atMost(1)
}

// fadeDropRate adds the same probability for each packet that reaches its last round.
func (v view) fadeDropRate(q quantity) interval {
	f := v.fit(q)
	if v.found(q, f) {
		return f.mean(v.z, 0, "conditional+splitting").orLess(f, v.z, f.value).atMost(1)
	}
	result := f.mean(v.z, v.facts.FadeDrop*v.dropBurst(), "conditional").orLess(f, v.z, f.value)
	return v.orHidden(result, v.facts.FadeDrop).atMost(1)
}

// packetLoss is one sum where all its events were looked for, and otherwise adds
// up what is known of its parts.
func (v view) packetLoss(q quantity) interval {
	total := v.loss(q)
	if _, surveyed := v.surveyed(q, ""); !surveyed && !v.found(q, v.fit(q)) {
		parts := []interval{v.settledInterval(metric.DecodeLoss)}
		if v.facts.FadeDrop > 0 {
			parts = append(parts, v.settledInterval(metric.FadeDropRate))
		}
		if !v.impossible(metric.DropRate) {
			parts = append(parts, v.settledInterval(metric.DropRate))
		}
		total = sum(parts...).atMost(1)
	}
	if total.method = "conditional+count"; v.splits() {
		total.method = "conditional+splitting"
	}
	return total
}
