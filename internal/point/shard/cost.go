package shard

import "github.com/fivenines/fivenines/model"

// The nominal costs, in nanoseconds on a current server core. They set the
// shard sizes, so a change here changes every shard and raises the model version.
const (
	phaseCost        = 30
	packetCost       = 22
	finitePacketCost = 90
	pairedPacketCost = 180
	candidateCost    = 30 // for each pair that could be formed
	finitePairFactor = 3.5
	userCost         = 15  // for each replication
	splittingCost    = 450 // for each phase of the trunk or a branch

	branchesPerPhase  = 3   // under splitting, all of them in a full cell
	attemptsPerPacket = 1.2 // retransmissions included
)

// ReplicationSeconds is the CPU time of one replication by a rough, fixed formula.
func ReplicationSeconds(s model.Scenario, estimator model.Estimator) float64 {
	warmUp, measured := s.ReplicationPhases()
	cost := float64(float64(warmUp+measured)*phaseNanoseconds(s, s.Load)) + float64(userCost*s.Users)
	if estimator == model.Splitting {
		busy := max(s.Load, float64(min(s.Capacity(), s.Users)))
		cost += float64(float64(measured) * (splittingCost + float64(branchesPerPhase*(splittingCost+phaseNanoseconds(s, busy)))))
	}
	return cost / 1e9
}

func phaseNanoseconds(s model.Scenario, load float64) float64 {
	perPacket, pairFactor := float64(packetCost), 1.0
	if s.HARQ == model.FiniteIR {
		perPacket, pairFactor = finitePacketCost, finitePairFactor
	}
	sent := min(float64(attemptsPerPacket*load), float64(s.Capacity()))
	pairingShare := 0.0
	switch s.Access {
	case model.RCNOMA:
		pairingShare = 1
	case model.PCNOMA: // from none at 0.6 packets a block to all at 1.4
		pairingShare = min(max((sent/float64(s.Blocks)-0.6)/0.8, 0), 1)
	case model.OMA:
	}
	pairing := float64(sent * (pairedPacketCost + float64(candidateCost/2*sent)))
	return phaseCost + float64(perPacket*load) + float64(pairingShare*pairFactor*pairing)
}
