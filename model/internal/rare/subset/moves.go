package subset

import "github.com/fivenines/fivenines/model/internal/sample"

// moveKind is a set of numbers, and a way to change them: all of them a little, or a few of them much.
type moveKind struct {
	sites   sample.Sites
	subject bool
	round   int
	sparse  bool
	beside  bool    // the subject, in that round
	blocks  int     // of a meeting; otherwise 0
	floor   float64 // the odds that it has besides those that it earns, shared among the rounds
}

// A pilot run is too short to see every gain: a round that has just been reached has shown none,
// and a packet seldom joins or leaves a crowd. So on the route of a fate, these kinds are made
// whatever they have earned.
// Most meetings are refused before their replay, and cost nothing.
const ownFloor, arrivalsFloor, channelsFloor, meetingFloor = 0.6, 0.4, 0.3, 3

func moveKinds(rounds, blocks int) (kinds []moveKind) {
	own := sample.AllSites &^ sample.SitesOf(sample.Who, sample.Block)
	place := sample.SitesOf(sample.Place, sample.Shadow)
	channels := sample.SitesOf(sample.Attempt, sample.Direction, sample.Scatter, sample.Drift)
	for round := range rounds {
		kinds = append(kinds, moveKind{sites: own, subject: true, round: round, floor: ownFloor})
		if blocks > 0 {
			kinds = append(kinds,
				moveKind{sites: sample.SitesOf(sample.Arrivals), subject: true, round: round, beside: true, floor: arrivalsFloor},
				moveKind{sites: channels, subject: true, round: round, beside: true, floor: channelsFloor})
		}
		if blocks > 1 {
			kinds = append(kinds, moveKind{sites: sample.SitesOf(sample.Block), subject: true, round: round, blocks: blocks, floor: meetingFloor})
		}
	}
	kinds = append(kinds, moveKind{sites: place, subject: true, round: -1})
	for _, sparse := range []bool{false, true} {
		// To move every user as well would take longer than the rest of a replay.
		kinds = append(kinds, moveKind{sites: own, subject: true, round: -1, sparse: sparse}, moveKind{sites: sample.AllSites &^ place, round: -1, sparse: sparse})
		for site := sample.Site(0); sample.AllSites.Has(site); site++ {
			kinds = append(kinds, moveKind{sites: sample.SitesOf(site), round: -1, sparse: sparse})
		}
	}
	return kinds
}
