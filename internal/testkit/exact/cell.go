// Package exact solves small cells without random numbers: by enumeration, a Markov chain and
// quadrature. It is the truth that intervals are audited against, so it imports nothing else
// of this module.
package exact

// Cell has orthogonal access, and at most one retransmission. Later rounds go first, and
// ties are broken at random.
//
// With a retransmission it is solved exactly in two cases. In one, blocks never run short and
// the policy does not read the queue. In the other, what becomes of a new packet does not
// depend on its place, and no packet is held in its last round. Poisson traffic needs the first
// of those two conditions without a retransmission too.
type Cell struct {
	HARQ            string // "finite_ir" needs a policy that sets the power, and no retransmission
	Users, Blocks   int
	Retransmissions int
	Rate, Symbols   float64
	Antennas        int // more than one needs a policy that sets the power

	Load                               float64
	Poisson                            bool
	BurstLoad, BurstStart, BurstLength float64

	MinDistance, MaxDistance float64
	Disc                     bool
	ShadowingDB              float64 // needs one distance for all
	PathlossExponent         float64

	NoiseDBm, MaxPowerDBm, GrantLoss float64

	Policy Policy
}

// Variable is something that a policy can see of a packet.
type Variable int

// The variables.
const (
	Distance Variable = iota
	PathlossDB
	Random
	Queued
	Residual
	Gain
	variableCount
)

// String is the variable's name in a formula.
func (v Variable) String() string {
	return [...]string{"distance", "pathloss_db", "random", "queued", "residual", "gain"}[v]
}

// Packet is one that waits.
type Packet struct {
	Round int
	Has   [variableCount]float64
}

// Plan is what a policy wants for a packet. A Target of 0 leaves it to PowerDBm.
type Plan struct {
	Hold             bool
	Target, PowerDBm float64
}

// Policy may turn on the variables in one round.
type Policy struct {
	Plan  func(*Packet) Plan
	Round int
	// Cuts has an entry for each variable that it turns on: values between which the plan is smooth.
	Cuts map[Variable][]float64
}

func (p *Policy) reads(v Variable, round int) bool { return round == p.Round && p.Cuts[v] != nil }

// Truth has a cell's metrics.
type Truth struct{ PacketLoss, DecodeLoss, DropRate, Outage, PowerMW float64 }
