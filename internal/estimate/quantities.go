package estimate

import (
	"cmp"
	"math"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/shard"
)

type row = shard.Row

func phases(r *row) float64  { return float64(r.Phases) }
func arrived(r *row) float64 { return float64(r.Arrived) }
func decoded(r *row) float64 { return float64(r.Decoded) }
func lost(r *row) float64    { return r.UndecodedExpected + r.FadeDroppedExpected + r.Dropped }

var arrivedInZone = [3]column{
	func(r *row) float64 { return float64(r.ArrivedNear) },
	func(r *row) float64 { return float64(r.ArrivedMid) },
	func(r *row) float64 { return float64(r.ArrivedFar) },
}

// detail reads one entry of a list of [model.Details].
func detail(name string, index int) column {
	return func(r *row) float64 {
		if list := r.Details[name]; index < len(list) {
			return list[index]
		}
		return 0
	}
}

// quantity is one ratio of sums, and how its rare events are found.
type quantity struct {
	ratio
	name string // tells it from the others
	// aims are those of splitting that look for its events. The first does so in
	// full, and the others in passing.
	aims  []string
	sizes string // the list in which splitting sorts its events by size, if there is one
}

var lossAims = []string{metric.PacketLoss, metric.DelayTail, metric.PerUser}

func zonePower(name string, zone int, power, control column) quantity {
	return quantity{ratio{power, arrivedInZone[zone], control}, name, []string{name, metric.PowerMW}, "power_sizes"}
}

func zoneLoss(name string, zone int) quantity {
	return quantity{ratio{top: detail("zone_loss", zone), bottom: arrivedInZone[zone]}, name, append([]string{name}, lossAims...), "loss_sizes"}
}

// quantities defines the metrics that are one ratio of sums. The rest derive from them.
var quantities = func() map[string]quantity {
	byName := map[string]quantity{}
	for _, q := range []quantity{
		{
			ratio{func(r *row) float64 { return r.Power }, arrived, func(r *row) float64 { return r.PathlossExcess }},
			metric.PowerMW, []string{metric.PowerMW, metric.PowerTail}, "power_sizes",
		},
		zonePower(metric.PowerNearMW, 0, func(r *row) float64 { return r.PowerNear }, func(r *row) float64 { return r.PathlossExcessNear }),
		zonePower(metric.PowerMidMW, 1, func(r *row) float64 { return r.PowerMid }, func(r *row) float64 { return r.PathlossExcessMid }),
		zonePower(metric.PowerFarMW, 2, func(r *row) float64 { return r.PowerFar }, func(r *row) float64 { return r.PathlossExcessFar }),
		{ratio{top: func(r *row) float64 { return r.Outages }, bottom: phases}, metric.AvailabilityOutage, []string{metric.AvailabilityOutage, metric.DropRate}, ""},
		{ratio{top: func(r *row) float64 { return r.Dropped }, bottom: arrived}, metric.DropRate, []string{metric.DropRate, metric.AvailabilityOutage}, ""},
		{ratio{top: func(r *row) float64 { return r.FadeDroppedExpected }, bottom: arrived}, metric.FadeDropRate, []string{metric.FadeDropRate}, ""},
		{ratio{top: func(r *row) float64 { return r.UndecodedExpected }, bottom: arrived}, metric.DecodeLoss, append([]string{metric.DecodeLoss}, lossAims...), "decode_sizes"},
		{ratio{top: func(r *row) float64 { return float64(r.Undecoded) }, bottom: arrived}, metric.DecodeLossCounted, nil, ""},
		{ratio{top: lost, bottom: arrived}, metric.PacketLoss, lossAims, "loss_sizes"},
		{ratio{top: decoded, bottom: func(r *row) float64 { return float64(r.BlocksUsed) }}, metric.SlotUtilization, nil, ""},
		{ratio{top: func(r *row) float64 { return float64(r.Delay) }, bottom: decoded}, metric.MeanDelay, nil, ""},
		zoneLoss(metric.PacketLossNear, 0), zoneLoss(metric.PacketLossMid, 1), zoneLoss(metric.PacketLossFar, 2),
		{ratio{top: detail("transmissions", 1), bottom: detail("transmissions", 0)}, metric.PowerLimitedRate, []string{metric.PowerLimitedRate}, ""},
	} {
		byName[q.name] = q
	}
	return byName
}()

// derivedFrom names the quantity without which another metric does not exist.
var derivedFrom = map[string]string{
	metric.PowerDBm:           metric.PowerMW,
	metric.SpectralEfficiency: metric.SlotUtilization,
	metric.WorstUserLoss:      metric.PacketLoss,
	metric.UsersSatisfied:     metric.PacketLoss,
	metric.PerUser:            metric.PacketLoss,
	metric.DelayTail:          metric.PacketLoss,
	metric.PowerTail:          metric.PacketLoss,
}

func quantityOf(name string) quantity { return quantities[cmp.Or(derivedFrom[name], name)] }

// undefined says why a metric has no value, or is empty if it has one.
func (v view) undefined(name string) string {
	q := quantityOf(name)
	switch {
	case name == metric.FadeDropRate && v.facts.FadeDrop == 0:
		return "only finite_ir has fade drops"
	case v.total().Phases == 0:
		return "not simulated yet"
	case q.bottom(v.total()) > 0:
		return ""
	case v.total().Arrived == 0:
		return "no packet arrived"
	case q.sizes != "":
		return "no packet came from this zone"
	case name == metric.PowerLimitedRate:
		return "no packet was sent"
	}
	return "no packet was decoded"
}

// impossible reports whether a metric is 0 by construction.
func (v view) impossible(name string) bool {
	never := name == metric.AvailabilityOutage && v.facts.MostOutage == 0 || name == metric.DropRate && v.facts.MostDropRate == 0 ||
		name == metric.PowerLimitedRate && math.IsInf(v.facts.MaxPowerDBm, 1)
	return never && quantities[name].top(v.total()) == 0
}
