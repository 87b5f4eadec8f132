package shard

import "github.com/fivenines/fivenines/model"

// The nominal costs, in nanoseconds on a current server core. They set the
// shard sizes, so a change here changes every shard.
const (
	phaseCost            = 30
	packetCost           = 22
	finitePacketCost     = 90
	pairedPacketCost     = 180
	candidateCost        = 30 // for each pair that could be formed
	finitePairFactor     = 3.5
	copyCost, vectorCost = 45, 15 // for each antenna
	curveCost            = 15
	userCost             = 15 // for each replication

	// Under splitting, a phase of the trunk or a branch is drawn and weighed about twice.
	splittingCost       = 600
	splittingPacketCost = 150
	usualBranches       = 4

	// Under subset simulation every number goes through a tape, and margins are watched.
	episodeCost, tapeCost, tapePacketCost = 500, 200, 150

	// The tasks that prepare replications.
	settlingWarmUps                                       = 4
	pilotSteps                                            = 8000
	pilotRungs, pilotRungCost, fewestPerRung, mostPerRung = 120, 2e7, 64, 400
	crowdedPilots                                         = 3

	attemptsPerPacket = 1.2 // retransmissions included
)

// ReplicationSeconds is the CPU time of one replication by a rough, fixed formula.
func ReplicationSeconds(s model.Scenario, m Method) float64 {
	return ReplicationSecondsWith(s, m, usualBranches)
}

// ReplicationSecondsWith is the same where splitting is known to run that many
// branch phases for each measured one.
func ReplicationSecondsWith(s model.Scenario, m Method, branches float64) float64 {
	s = s.Whole()
	warmUp, measured := m.Phases(s)
	load := s.MeanLoad()
	busy := max(load, float64(min(s.Capacity(), s.Users)))
	extra := func(load float64) float64 { return splittingCost + float64(splittingPacketCost*load) }
	branch := extra(busy) + phaseNanoseconds(s, busy)
	episode := float64((1+float64(1.5*float64(warmUp)))*(phaseNanoseconds(s, load)+tapeCost+float64(tapePacketCost*load))) + float64(userCost*s.Users) + episodeCost
	var cost float64
	switch {
	case m.Task == Settling:
		cost = float64(settlingWarmUps * float64(warmUp) * phaseNanoseconds(s, busy))
	case m.Task == Pilot && m.Estimator == model.Subset:
		cost = float64(pilotRungs * min(max(pilotRungCost, fewestPerRung*episode), mostPerRung*episode))
		if s.Access == model.GrantFree {
			cost *= crowdedPilots
		}
	case m.Task == Pilot:
		cost = float64(pilotSteps * branch)
	case m.Estimator == model.Subset:
		cost = float64(float64(measured) * episode)
	default:
		cost = float64(float64(warmUp+measured)*phaseNanoseconds(s, load)) + float64(userCost*s.Users)
		if m.Estimator == model.Splitting {
			cost += float64(float64(measured) * (extra(load) + float64(branches*branch)))
		}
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
	case model.GrantFree:
		perPacket += float64(float64(max(s.Repetitions, 1)) * float64(copyCost*max(s.Antennas, 1)))
	case model.OMA:
	}
	if s.TimeCorrelation != nil || s.FrequencyCorrelation != nil || s.RicianKDB != nil {
		perPacket += float64(vectorCost * max(s.Antennas, 1))
	}
	if s.Code != nil {
		perPacket += curveCost
	}
	pairing := float64(sent * (pairedPacketCost + float64(candidateCost/2*sent)))
	return phaseCost + float64(perPacket*load) + float64(pairingShare*pairFactor*pairing)
}
