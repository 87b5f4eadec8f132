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

	PacketLossNear   = "packet_loss_near"
	PacketLossMid    = "packet_loss_mid"
	PacketLossFar    = "packet_loss_far"
	PowerLimitedRate = "power_limited_rate"
	WorstUserLoss    = "worst_user_loss"
	UsersSatisfied   = "users_satisfied"

	ServiceFailureRate    = "service_failure_rate"
	ServiceUnavailability = "service_unavailability"
	YearsBetweenFailures  = "years_between_failures"

	PerUser   = "per_user"
	DelayTail = "delay_tail"
	PowerTail = "power_tail"
)

// All lists the metrics that every point reports, in the order of the result rows.
var All = []Metric{
	power(PowerMW, "Power per packet", Anywhere),
	{Name: PowerDBm, Label: "Power per packet", Unit: "dBm", Kind: InDecibels, Of: PowerMW},
	power(PowerNearMW, "Power per packet, near zone", Near),
	power(PowerMidMW, "Power per packet, middle zone", Mid),
	power(PowerFarMW, "Power per packet, far zone", Far),
	{Name: AvailabilityOutage, Label: "Availability outage", Probability: true, Ratio: ratio("outages", "phases", Outage)},
	{Name: DropRate, Label: "Drop rate", Probability: true, Ratio: ratio("dropped", "arrived", Dropped)},
	{Name: FadeDropRate, Label: "Fade drop rate", Probability: true, Ratio: ratio("fade_dropped_expected", "arrived", FadeDropped)},
	{Name: DecodeLoss, Label: "Decode loss", Probability: true, Ratio: ratio("undecoded_expected", "arrived", Undecoded, GivenUp)},
	{Name: DecodeLossCounted, Label: "Decode loss, counted", Probability: true, Kind: Counted, Ratio: ratio("undecoded", "arrived", Undecoded, GivenUp)},
	{Name: PacketLoss, Label: "Packet loss", Probability: true, Ratio: loss},
	{Name: SlotUtilization, Label: "Slot utilization", Unit: "packets/block", HigherIsBetter: true, Kind: PerBlock, Ratio: ratio("decoded", "blocks_used", Served)},
	{Name: SpectralEfficiency, Label: "Spectral efficiency", Unit: "bits/symbol", HigherIsBetter: true, Kind: TimesRate, Of: SlotUtilization},
	{Name: MeanDelay, Label: "Mean delay", Unit: "phases", Kind: PerRound, Ratio: ratio("delay", "decoded", Served)},
}

// Optional lists the metrics that a sweep gets by naming them.
var Optional = []Metric{
	zoneLoss(PacketLossNear, "Packet loss, near zone", Near),
	zoneLoss(PacketLossMid, "Packet loss, middle zone", Mid),
	zoneLoss(PacketLossFar, "Packet loss, far zone", Far),
	{
		Name: PowerLimitedRate, Label: "Transmissions at the power limit", Probability: true, Details: "limited",
		Ratio: Ratio{Top: []Sum{{Name: "transmissions", Index: 1}}, Bottom: Sum{Name: "transmissions"}, Causes: []Cause{Strong}},
	},
	{Name: WorstUserLoss, Label: "Packet loss of the worst user", Probability: true, NeedsLayout: true, Kind: WorstUser, Of: PerUser},
	{Name: UsersSatisfied, Label: "Share of users satisfied", HigherIsBetter: true, NeedsLayout: true, Kind: SatisfiedUsers, Of: PerUser},
	inRow(ServiceFailureRate, "Service failure rate", 0),
	inRow(ServiceUnavailability, "Service unavailability", 1),
	{Name: YearsBetweenFailures, Label: "Time between failures", Unit: "years", HigherIsBetter: true, Kind: YearsBetween, Of: ServiceFailureRate},
}

// Tables lists the optional metrics that have many rows for each point. The ratio of
// each is the whole, of which its rows are parts or tails.
var Tables = []Metric{
	{Name: PerUser, Label: "Packet loss of each user", Probability: true, NeedsLayout: true, Kind: UserTable, Details: "users", Ratio: loss},
	{
		Name: DelayTail, Label: "Packets not decoded in time", Probability: true, Kind: DelayTable, Details: "delays",
		Ratio: Ratio{Top: loss.Top, Bottom: loss.Bottom, Causes: []Cause{Undecoded, GivenUp, FadeDropped, Dropped, Late}},
	},
	{Name: PowerTail, Label: "Transmissions above the power", Probability: true, Kind: PowerTable, Details: "powers", Ratio: ratio("power", "arrived", Strong)},
}

// LeastDBm is the power that the first entry of the list by_dbm reaches up to.
const LeastDBm = -350

var loss = Ratio{
	Top:    []Sum{{Name: "undecoded_expected"}, {Name: "fade_dropped_expected"}, {Name: "dropped"}},
	Bottom: Sum{Name: "arrived"},
	Causes: []Cause{Undecoded, GivenUp, FadeDropped, Dropped},
}

func ratio(top, bottom string, causes ...Cause) Ratio {
	return Ratio{Top: []Sum{{Name: top}}, Bottom: Sum{Name: bottom}, Causes: causes}
}

// suffix ends the names of a zone's columns.
func (z Zone) suffix() string { return [...]string{"", "_near", "_mid", "_far"}[z] }

func power(name, label string, zone Zone) Metric {
	r := ratio("power"+zone.suffix(), "arrived"+zone.suffix(), Spent)
	r.Control, r.Zone = Sum{Name: "pathloss_excess" + zone.suffix()}, zone
	return Metric{Name: name, Label: label, Unit: "mW", Kind: Cost, Ratio: r}
}

// ZoneLoss is the packet loss within a zone.
func ZoneLoss(zone Zone) Ratio {
	return Ratio{Top: []Sum{{Name: "zone_loss", Index: int(zone - Near)}}, Bottom: Sum{Name: "arrived" + zone.suffix()}, Causes: loss.Causes, Group: Group{Zone: zone}}
}

func zoneLoss(name, label string, zone Zone) Metric {
	return Metric{Name: name, Label: label, Probability: true, Details: "zones", Ratio: ZoneLoss(zone)}
}

func inRow(name, label string, entry int) Metric {
	r := Ratio{Top: []Sum{{Name: "runs", Index: entry}}, Bottom: loss.Bottom, Causes: []Cause{InRow}}
	return Metric{Name: name, Label: label, Probability: true, Details: "runs", Ratio: r}
}

// BeyondCurve is the loss of packets whose threshold lies beyond the last row of their code's curve.
var BeyondCurve = Sum{Name: "beyond_curve"}

// Waiting is the share of packets that begin a round: those not decoded within that many phases.
func Waiting(round int) Ratio {
	return Ratio{Top: []Sum{{Name: "waiting", Index: round}}, Bottom: Sum{Name: "waiting"}, Causes: []Cause{Late}}
}

// Above is the share of transmissions over a whole dBm.
func Above(dBm int) Ratio {
	return Ratio{Top: []Sum{{Name: "by_dbm", Index: dBm + 1 - LeastDBm, Onward: true}}, Bottom: Sum{Name: "by_dbm", Onward: true}, Causes: []Cause{Strong}}
}

// OfUser is a user's packet loss, or with [Spent] its power.
func OfUser(user int, cause Cause) Ratio {
	r := Ratio{Top: []Sum{{Name: "user_loss", Index: user}}, Bottom: Sum{Name: "user_arrived", Index: user}, Causes: loss.Causes}
	if cause == Spent {
		r.Top[0].Name, r.Causes = "user_power", []Cause{Spent}
	}
	return r
}

// Steering returns the ratios that a search for the metric steers by, in a cell with that many rounds.
func (m Metric) Steering(rounds int) []Ratio {
	ratios := []Ratio{m.Ratio}
	switch m.Kind {
	case UserTable:
		return []Ratio{ZoneLoss(Near), ZoneLoss(Mid), ZoneLoss(Far)}
	case DelayTable:
		for round := 1; round < rounds; round++ {
			ratios = append(ratios, Waiting(round))
		}
	}
	return ratios
}
