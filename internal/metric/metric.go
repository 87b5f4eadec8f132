// Package metric lists the metrics that results report, and how to show them.
package metric

// The names of the metrics, as users type and read them.
const (
	PowerMW            = "power_mw"
	PowerDBm           = "power_dbm"
	PowerNearMW        = "power_near_mw"
	PowerMidMW         = "power_mid_mw"
	PowerFarMW         = "power_far_mw"
	AvailabilityOutage = "availability_outage"
	DropRate           = "drop_rate"
	FadeDropRate       = "fade_drop_rate"
	DecodeLoss         = "decode_loss"
	DecodeLossCounted  = "decode_loss_counted"
	PacketLoss         = "packet_loss"
	SlotUtilization    = "slot_utilization"
	SpectralEfficiency = "spectral_efficiency"
	MeanDelay          = "mean_delay"
)

// Metric describes one metric.
type Metric struct {
	Name           string
	Label          string // for an axis
	Unit           string // empty for a probability
	Probability    bool
	HigherIsBetter bool
}

// All lists the metrics in the order of the result rows.
var All = []Metric{
	{Name: PowerMW, Label: "Power per packet", Unit: "mW"},
	{Name: PowerDBm, Label: "Power per packet", Unit: "dBm"},
	{Name: PowerNearMW, Label: "Power per packet, near zone", Unit: "mW"},
	{Name: PowerMidMW, Label: "Power per packet, middle zone", Unit: "mW"},
	{Name: PowerFarMW, Label: "Power per packet, far zone", Unit: "mW"},
	{Name: AvailabilityOutage, Label: "Availability outage", Probability: true},
	{Name: DropRate, Label: "Drop rate", Probability: true},
	{Name: FadeDropRate, Label: "Fade drop rate", Probability: true},
	{Name: DecodeLoss, Label: "Decode loss", Probability: true},
	{Name: DecodeLossCounted, Label: "Decode loss, counted", Probability: true},
	{Name: PacketLoss, Label: "Packet loss", Probability: true},
	{Name: SlotUtilization, Label: "Slot utilization", Unit: "packets/block", HigherIsBetter: true},
	{Name: SpectralEfficiency, Label: "Spectral efficiency", Unit: "bits/symbol", HigherIsBetter: true},
	{Name: MeanDelay, Label: "Mean delay", Unit: "phases"},
}

// Named returns the metric of that name.
func Named(name string) (Metric, bool) {
	for _, m := range All {
		if m.Name == name {
			return m, true
		}
	}
	return Metric{}, false
}
