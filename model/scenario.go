package model

import (
	"cmp"
	"encoding/json"
	"fmt"
)

// HARQ is how the attempts of one packet are combined, and what the base
// station knows of the channel.
type HARQ string

// The HARQ modes.
const (
	CC       HARQ = "cc"        // Chase combining, statistical channel knowledge
	IR       HARQ = "ir"        // incremental redundancy, statistical channel knowledge
	FiniteIR HARQ = "finite_ir" // incremental redundancy, known gains, finite blocklength
)

// Access is how packets share time-frequency blocks.
type Access string

// The access modes.
const (
	OMA       Access = "oma"        // one packet a block
	PCNOMA    Access = "pc_noma"    // pair packets only when short of blocks
	RCNOMA    Access = "rc_noma"    // pair as many packets as possible
	GrantFree Access = "grant_free" // nobody schedules: each copy goes on a random block
)

// Placement is how users get their distances from the base station.
type Placement string

// The placements.
const (
	Random   Placement = "random"   // uniform, drawn anew for each replication
	Even     Placement = "even"     // user i at min + (max − min)(i + ½)/N
	Explicit Placement = "explicit" // as listed in Scenario.Distances or PathlossesDB
	Disc     Placement = "disc"     // uniform over the ring's area, drawn anew for each replication
)

// Traffic is how users get their packets.
type Traffic string

// The kinds of traffic.
const (
	Bernoulli Traffic = "bernoulli" // at most one packet a user and phase
	Poisson   Traffic = "poisson"   // a Poisson number for each user and phase
	Periodic  Traffic = "periodic"  // user i gets one in every phase t ≡ i modulo Users/Load
)

// Scenario describes one cell. Start from [Default]: the zero value is not valid.
type Scenario struct {
	HARQ             HARQ
	Access           Access
	Load             float64 // bN, mean new packets a phase
	Rate             float64 // R, bits a symbol
	Users            int     // N
	Blocks           int     // W, time-frequency blocks a phase
	Retransmissions  int     // L
	TargetBLER       float64 // ε_tar
	FadeDrop         float64 // ε_drop; read only under FiniteIR
	Symbols          int     // K; read only under FiniteIR
	MinDistance      float64 // metres
	MaxDistance      float64 // metres
	Placement        Placement
	Distances        []float64 // metres, one for each user; only with Explicit
	PathlossExponent float64   // α
	NoiseDBm         float64   // σ²

	// The zero values of the rest give the paper's cell.

	Pathloss1mDB float64  // the path loss at one metre
	ShadowingDB  float64  // the standard deviation of each user's shadowing
	Layout       int      // from 1: every replication has the same users, drawn from the seed and this number
	MaxPowerDBm  *float64 // the devices' power limit; nil for none
	Antennas     int      // M, at the base station; 0 means 1
	SICResidual  float64  // β, the share of a decoded packet's interference that cancellation leaves
	GrantLoss    float64  // the probability that a device misses a grant
	Traffic      Traffic  // empty means Bernoulli
	BurstLoad    float64  // stands for Load during an alarm
	BurstStart   float64  // the probability that an alarm starts in a calm phase; 0 for no alarms
	BurstLength  float64  // an alarm's mean length in phases
	Policy       PolicyChoice

	// PathlossesDB are measured, one for each user. They go with Explicit, in place of Distances.
	PathlossesDB []float64

	// The channel has memory if either correlation is given, and a line of sight with RicianKDB.
	TimeCorrelation      *float64 // ρ, from one phase to the next
	FrequencyCorrelation *float64 // c; nil means 1 with a TimeCorrelation, and else 0
	RicianKDB            *float64
	Code                 *Code // nil for Shannon's threshold
	SurvivalPackets      *int  // the losses in a row that a machine survives; nil means 1

	// These are read only under GrantFree.
	Repetitions   int      // K, copies sent without waiting; 0 means 1
	FeedbackDelay int      // D, in phases
	ReceivedSNRDB *float64 // the mean SNR that a device aims at; nil means 10

	// Classes, if there are any, make up the users. Their fields then stand for those of the same names here.
	Classes []Class

	// Label names the scenario in results, and has no effect.
	Label string
}

// Default returns the cell of the paper, with Chase combining and orthogonal
// access at load 8 and rate 1.
func Default() Scenario {
	return Scenario{
		HARQ: CC, Access: OMA, Load: 8, Rate: 1,
		Users: 40, Blocks: 10, Retransmissions: 2,
		TargetBLER: 1e-5, FadeDrop: 1e-6, Symbols: 50,
		MinDistance: 20, MaxDistance: 120, Placement: Random,
		PathlossExponent: 2, NoiseDBm: -129.1,
	}
}

// FixedLayout reports whether every replication has the same users.
func (s Scenario) FixedLayout() bool {
	return s.Layout > 0 || s.ShadowingDB == 0 && !s.anyClass(func(c Scenario) bool { return c.Placement != Even && c.Placement != Explicit })
}

// scattered reports whether each replication draws the users' distances anew.
func (s Scenario) scattered() bool {
	return s.Layout == 0 && (s.Placement == Random || s.Placement == Disc)
}

// HasOutliers reports whether a metric can rest on a user that few layouts have.
// That needs a random layout, and shadowing or else powers that may not make up for distance.
func (s Scenario) HasOutliers() bool {
	return !s.FixedLayout() && (s.ShadowingDB > 0 || s.anyClass(Scenario.limited) || !s.Policy.IsPaper())
}

func (s Scenario) limited() bool {
	return s.MaxPowerDBm != nil
}

// AlarmShare is the share of phases that are in an alarm.
func (s Scenario) AlarmShare() float64 {
	if s.BurstStart == 0 {
		return 0
	}
	return s.BurstStart / (s.BurstStart + 1/s.BurstLength)
}

// MeanLoad is the mean number of new packets a phase, alarms included.
func (s Scenario) MeanLoad() float64 {
	s = s.Whole()
	return s.Load + float64(s.AlarmShare()*(s.BurstLoad-s.Load))
}

// key tells scenarios apart in caches.
func (s Scenario) key() string {
	text, err := json.Marshal(s)
	if err != nil { // only a setting that is no number can fail, and no other scenario may then share its key
		return fmt.Sprint(s)
	}
	return string(text)
}

// Capacity is the most packets that one phase can carry. Under [GrantFree] there is no such
// limit, and it is the number of blocks.
func (s Scenario) Capacity() int {
	if s.Access == OMA || s.Access == GrantFree {
		return s.Blocks
	}
	return 2 * s.Blocks
}

// or is what an optional field holds, or else its default.
func or[T int | float64](field *T, usual T) T { return *cmp.Or(field, &usual) }
