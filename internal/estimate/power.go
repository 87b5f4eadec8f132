package estimate

import "github.com/fivenines/fivenines/model"

// power is in mW. Under most policies nothing bounds what a rare packet costs.
func (v view) power(q quantity) interval {
	f, method := v.fit(q), "ratio"
	if v.splits() {
		method = string(model.Splitting)
	}
	result := f.mean(v.z, f.value, method)
	looks, _ := v.aimsAt(q)
	if surveyed, ok := v.surveyed(q, method); ok {
		result = surveyed
	} else if !looks || !v.splits() {
		// Room that is certain to suffice, if it leaves the interval of any use.
		const usefulShare = 0.1
		room := unseen(v.z, v.facts.MostPowerPerPacket/f.bottom)
		switch hidden := v.hidden(); {
		case hidden != "":
			result.doubt = v.didNotLook(q, hidden)
		case room <= max(usefulShare*result.value, result.upper-result.value):
			result.upper = max(result.upper, f.value+skewedArm(f.variance, v.facts.MostPowerPerPacket/f.bottom, v.z))
		default:
			result.doubt = v.didNotLook(q, "rare, costly packets")
		}
	}
	if f.value == 0 { // as in a zone whose packets are all dropped
		result.doubt = "no packet was sent, so nothing says what one would cost"
	}
	return result.orLess(f, v.z, f.value).times(v.facts.Milliwatts)
}
