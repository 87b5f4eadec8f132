// Package metric lists the metrics that results report, and how to show them.
package metric

import "slices"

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

	PacketLossNear   = "packet_loss_near"
	PacketLossMid    = "packet_loss_mid"
	PacketLossFar    = "packet_loss_far"
	PowerLimitedRate = "power_limited_rate"
	WorstUserLoss    = "worst_user_loss"
	UsersSatisfied   = "users_satisfied"

	PerUser   = "per_user"
	DelayTail = "delay_tail"
	PowerTail = "power_tail"
)

// Metric describes one metric.
type Metric struct {
	Name           string
	Label          string // for an axis
	Unit           string // empty for a probability
	Probability    bool
	HigherIsBetter bool
	NeedsLayout    bool // it is about single users, so they must stay where they are
}

// All lists the metrics that every point reports, in the order of the result rows.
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

// Optional lists the metrics that a sweep gets by naming them.
var Optional = []Metric{
	{Name: PacketLossNear, Label: "Packet loss, near zone", Probability: true},
	{Name: PacketLossMid, Label: "Packet loss, middle zone", Probability: true},
	{Name: PacketLossFar, Label: "Packet loss, far zone", Probability: true},
	{Name: PowerLimitedRate, Label: "Transmissions at the power limit", Probability: true},
	{Name: WorstUserLoss, Label: "Packet loss of the worst user", Probability: true, NeedsLayout: true},
	{Name: UsersSatisfied, Label: "Share of users satisfied", HigherIsBetter: true, NeedsLayout: true},
}

// Tables lists the optional metrics that have many rows for each point.
var Tables = []Metric{
	{Name: PerUser, Label: "Packet loss of each user", Probability: true, NeedsLayout: true},
	{Name: DelayTail, Label: "Packets not decoded in time", Probability: true},
	{Name: PowerTail, Label: "Transmissions above the power", Probability: true},
}

var known = slices.Concat(All, Optional, Tables)

// Named returns the metric or table of that name.
func Named(name string) (Metric, bool) {
	for _, m := range known {
		if m.Name == name {
			return m, true
		}
	}
	return Metric{}, false
}

// IsTable reports whether a metric has many rows for each point.
func IsTable(name string) bool { return name == PerUser || name == DelayTail || name == PowerTail }
