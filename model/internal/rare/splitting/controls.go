package splitting

// Controls are control variates. They say by how much chance has favoured trouble. Each entry has a mean of
// exactly 0, whatever the system, and moves with the scores, so that an estimate
// can regress it out. No step adds much, since worth never exceeds importance.
type Controls [5]float64

// The entries, the most telling first.
const (
	// The worth of the inputs that the trunk and the branches got, less its expectation.
	byTrunkInput = iota
	byInput
	// The same of their setbacks.
	bySetbacks
	byTrunkSetbacks
	// The weight that a branch's step and its redoings got, over their due of 1.
	bySharing
)

// learnWorth tabulates about how much a count of the first coordinate will add to the
// scores, in the units of importance and never above it.
func (p *pilot) learnWorth(im *Importance, regime int) {
	seen := p.levels[regime][0]
	worth := make(levels, len(seen))
	for i := range p.Depths {
		beyond := 0.0
		for count := len(seen) - 1; count >= 0; count-- {
			beyond += seen[count].scores[i]
			worth[count] = max(worth[count], effort*p.share(beyond, i)*p.rarity[regime][0][count])
		}
	}
	most := 0.0
	for count := range worth {
		most = min(max(most, worth[count]), im.byCoordinate[regime][0][count])
		worth[count] = most
	}
	im.worth[regime] = worth
}
