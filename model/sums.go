package model

// Sums are totals over the measured phases of one or more replications. Every
// metric is a ratio of two of them. Powers are in units of the noise power σ².
type Sums struct {
	Replications int64
	Phases       int64
	BranchPhases int64 // simulated besides Phases, under Splitting

	Arrived     int64 // packets
	ArrivedNear int64 // in the nearest third of the distance range
	ArrivedMid  int64
	ArrivedFar  int64
	Decoded     int64
	Undecoded   int64 // packets that failed their last round
	FadeDropped int64
	BlocksUsed  int64
	Delay       int64 // phases from arrival to decoding, the first counting as 1

	// The expectations of Undecoded and FadeDropped, given the packets that
	// reached their last round. They have the same mean and far less variance.
	UndecodedExpected   float64
	FadeDroppedExpected float64

	// Under Splitting these are weighted sums, with the same mean as under Plain.
	Outages float64 // phases
	Dropped float64 // packets
	// Under Splitting only: phases with as many last-round packets as the
	// branches can reach, up to an outage. Every outage is one of them.
	NearOutages float64
	// Transmit power. Under FiniteIR a last round's 1/gain is replaced by its
	// known mean, which leaves the mean as it is and removes a heavy tail.
	Power     float64
	PowerNear float64
	PowerMid  float64
	PowerFar  float64

	// Control variates of mean zero: over the packets that arrived, the sum of
	// d^α/E[d^α] − 1, in the cell and within each zone.
	PathlossExcess     float64
	PathlossExcessNear float64
	PathlossExcessMid  float64
	PathlossExcessFar  float64
}

// Add adds the sums of other replications.
func (s *Sums) Add(other Sums) {
	s.Replications += other.Replications
	s.Phases += other.Phases
	s.BranchPhases += other.BranchPhases
	s.Arrived += other.Arrived
	s.ArrivedNear += other.ArrivedNear
	s.ArrivedMid += other.ArrivedMid
	s.ArrivedFar += other.ArrivedFar
	s.Decoded += other.Decoded
	s.Undecoded += other.Undecoded
	s.FadeDropped += other.FadeDropped
	s.BlocksUsed += other.BlocksUsed
	s.Delay += other.Delay
	s.UndecodedExpected += other.UndecodedExpected
	s.FadeDroppedExpected += other.FadeDroppedExpected
	s.Outages += other.Outages
	s.Dropped += other.Dropped
	s.NearOutages += other.NearOutages
	s.Power += other.Power
	s.PowerNear += other.PowerNear
	s.PowerMid += other.PowerMid
	s.PowerFar += other.PowerFar
	s.PathlossExcess += other.PathlossExcess
	s.PathlossExcessNear += other.PathlossExcessNear
	s.PathlossExcessMid += other.PathlossExcessMid
	s.PathlossExcessFar += other.PathlossExcessFar
}
