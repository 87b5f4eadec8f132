package subset

import (
	"slices"

	"github.com/fivenines/fivenines/model/internal/sample"
)

// moveKind is a set of numbers, and a way to change them: all of them a little, or a few of them much.
type moveKind struct {
	sites   sample.Sites
	subject bool
	round   int
	sparse  bool
	tail    bool    // those far out are drawn anew, as far out; its size is the normal density there, over that at 0
	beside  bool    // the subject, in that round
	ofPhase bool    // it makes packets arrive, so any subject of the same phase will do
	class   int     // whose arrivals alone it moves, from 1
	blocks  int     // of a meeting; otherwise 0
	floor   float64 // the odds that it has besides those that it earns, shared among the rounds
}

// A pilot run is too short to see every gain: a round that has just been reached has shown none,
// and a packet seldom joins or leaves a crowd. So on the route of a fate, these kinds are made
// whatever they have earned.
// Most meetings are refused before their replay, and cost nothing.
const ownFloor, arrivalsFloor, channelsFloor, meetingFloor = 0.6, 0.4, 0.3, 3

// In an episode of more phases, a move of all its traffic must be too small to get anywhere.
const longEpisode = 64

var traffic, place = sample.SitesOf(sample.Alarm, sample.Arrivals), sample.SitesOf(sample.Place, sample.Shadow)

func (s *System) moveKinds() (kinds []moveKind) {
	rounds, blocks := s.Rounds, s.Blocks
	own := sample.AllSites &^ sample.SitesOf(sample.Who, sample.Block)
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
	if s.Phases > longEpisode {
		kinds = append(kinds, moveKind{sites: traffic, subject: true, beside: true, ofPhase: true})
	}
	return slices.Concat(kinds, tailKinds(rounds), s.classKinds())
}

// Trouble may need the arrivals of several classes, each far out in a tail of its own.
func (s *System) classKinds() (kinds []moveKind) {
	const classFloor = 0.6 // a later round's arrivals have earned nothing when their turn comes
	for class := 0; class < s.Classes && s.Classes > 1; class++ {
		for round := range s.Rounds {
			kind := moveKind{sites: sample.SitesOf(sample.Arrivals), subject: true, round: round, beside: true, ofPhase: round == 0, class: class + 1}
			tail := kind
			tail.tail = true
			kind.floor = classFloor / float64(s.Classes*s.Rounds)
			kinds = append(kinds, kind, tail)
		}
	}
	return kinds
}

// Where a level is reached by one number's passing a threshold, small steps take some ten tries
// to forget it, and a draw from its tail takes one.
func tailKinds(rounds int) (kinds []moveKind) {
	own := sample.SitesOf(sample.Threshold, sample.Grant, sample.Attempt, sample.Gain, sample.Separation, sample.Random)
	kinds = []moveKind{{sites: traffic, subject: true, beside: true, ofPhase: true, tail: true}, {sites: place, subject: true, round: -1, tail: true}}
	for round := range rounds {
		kinds = append(kinds, moveKind{sites: own, subject: true, round: round, tail: true})
	}
	for site := sample.Site(0); sample.AllSites.Has(site); site++ {
		if (traffic | place | own | sample.SitesOf(sample.Choice)).Has(site) {
			kinds = append(kinds, moveKind{sites: sample.SitesOf(site), round: -1, tail: true})
		}
	}
	return kinds
}

// redraw draws a packet's first round anew.
func (s *Search) redraw(subject *sample.Subject) (kind int, move sample.Move) {
	move = s.moves[0].about(subject)
	move.Step = 1
	return 0, move
}

// about returns the move of all the numbers of a kind, which has yet to be given a size.
func (k *moveKind) about(subject *sample.Subject) sample.Move {
	move := sample.Move{Sites: k.sites, Round: k.round, Beside: k.beside, Class: k.class, Share: 1}
	if k.subject {
		move.Only = subject
	}
	return move
}
