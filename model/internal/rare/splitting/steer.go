package splitting

import (
	"math"
)

// steer lowers the effort on each count by the largest share of a wanted mean that
// comes from there on, to the power 3/4. The share itself would be best if the pilot
// knew it well.
func (p *pilot) steer() *Importance {
	im, steps := p.newImportance(), p.steps+1 // a count may have been first seen in the last
	p.update(im, steps, 1)
	for regime := range p.levels {
		for coordinate, seen := range p.levels[regime][:p.coordinates] {
			im.byCoordinate[regime][coordinate], im.sure[regime][coordinate] = p.steerCoordinate(seen, p.rarity[regime][coordinate])
		}
		p.learnWorth(im, regime)
	}
	if p.largestShare(p.duringLulls) < negligibleShare {
		im.lull = 0
	}
	return im
}

// largestShare is that of some parts of the wanted scores, in their sums.
func (p *pilot) largestShare(parts []float64) (share float64) {
	for i, total := range p.total[:len(p.Depths)] {
		if total > 0 {
			share = max(share, parts[i]/total)
		}
	}
	return share
}

func (p *pilot) steerCoordinate(seen []level, rarity levels) (all, sure levels) {
	all, sure = make(levels, len(seen)), make(levels, len(seen))
	for i := range p.Depths {
		beyond, owed := make([]float64, len(seen)+1), 0.0
		for count := len(seen) - 1; count >= 0; count-- {
			beyond[count] = beyond[count+1] + seen[count].scores[i]
		}
		for count := range seen {
			share := p.share(beyond[count], i)
			importance := float64(effort * math.Sqrt(share*math.Sqrt(share)) * rarity[count])
			if beyond[count] > 0 {
				owed += float64(2 * importance * min(max(seen[count].scores[i]/beyond[count], 0), 1))
			}
			most := 1 / p.depth(i)
			all[count], sure[count] = max(all[count], min(importance, most)), max(sure[count], min(owed, most))
		}
	}
	highest, surest := 1.0, 1.0
	for count := range seen {
		if p.Even > 0 && rarity[count]*p.Even < 1 {
			all[count], sure[count] = effort*rarity[count], effort*rarity[count]
		}
		highest = max(highest, all[count])
		surest = min(max(surest, sure[count]), highest)
		all[count], sure[count] = highest, surest
	}
	return all, sure
}

// share is a part of a score's sum over the whole, or 1 if the score is yet to be found.
func (p *pilot) share(part float64, score int) float64 {
	const minorEffort = 0.1 // a few of its events are enough
	most := 1.0
	if p.isMinor(score) {
		most = minorEffort
	}
	if !(p.total[score] > 0) {
		return most
	}
	return float64(most * min(max(part/p.total[score], 0), 1))
}
