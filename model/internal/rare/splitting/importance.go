package splitting

import "github.com/fivenines/fivenines/model/internal/rare/flat"

// Importance says how many times over each state is to be sampled. A coordinate's
// importance is about the inverse of the probability that it reads so high, which
// spends even effort on every degree of trouble, for as long as more trouble adds
// to the scores. A state has the importance of its most surprising coordinate, or of
// its chain of setbacks.
//
// Any importance gives unbiased sums. A poor one costs time or precision.
type Importance struct {
	byCoordinate [Regimes][Coordinates]levels
	// sure is the part of byCoordinate that is owed to scores which need no more trouble to come.
	sure  [Regimes][Coordinates]levels
	worth [Regimes]levels // of the first coordinate; see [Controls]
	chain float64         // over a state's rarity
	// lull is how often a branch is given each of the two least inputs, however
	// improbable: with nothing new to turn to, a system may have to act dearly.
	lull float64
}

// levels never fall. The last one holds for all higher counts.
type levels []float64

func (l levels) at(count int) float64 {
	if len(l) == 0 {
		return 1
	}
	return l[min(count, len(l)-1)]
}

// Reach is the highest count of a coordinate, up to most, that branches visit often.
func (f *Findings) Reach(coordinate, most int) (count int) {
	const often = effort / 4
	for regime := range Regimes {
		rarity := f.pilot.rarity[regime][coordinate]
		for count < min(most, len(rarity)-1) && f.byCoordinate[regime][coordinate].at(count+1) >= often*rarity[count+1] {
			count++
		}
	}
	return count
}

// ThinChains keeps that share of the branches for chains of setbacks.
func (im *Importance) ThinChains(share float64) { im.chain *= share }

// Exchange writes the importance to a list of numbers, or reads it from one.
func (im *Importance) Exchange(list *flat.List) {
	list.Numbers(&im.chain, &im.lull)
	for regime := range Regimes {
		list.Steps((*[]float64)(&im.worth[regime]))
		for coordinate := range Coordinates {
			list.Steps((*[]float64)(&im.byCoordinate[regime][coordinate]))
			list.Steps((*[]float64)(&im.sure[regime][coordinate]))
		}
	}
}

// greatestImportance keeps weights and their products within range.
const greatestImportance = 1e120

// floor is a state's importance in a regime however little input arrives.
func (im *Importance) floor(r *Reading, coordinates, regime int) float64 {
	most, hoped := 1.0, 1.0
	for coordinate := 1; coordinate < coordinates; coordinate++ {
		most = larger(most, im.sure[regime][coordinate].at(r.Coordinates[coordinate]))
		hoped = larger(hoped, im.byCoordinate[regime][coordinate].at(r.Coordinates[coordinate]))
	}
	// The rest depends on the input, as far as the first coordinate accounts for it.
	// Granting it to every input would waste half the branches on backlogs that clear.
	// Some is granted all the same, since failures can keep a backlog up.
	if inflow := &r.Inflows[regime]; hoped > most {
		const margin, granted = 15, 0.25 // the margin is for the two coordinates' own errors
		levels, queued, accounted := im.byCoordinate[regime][0], r.Coordinates[0]+inflow.Least, 0.0
		for k, p := range inflow.Probability {
			accounted += float64(p * levels.at(queued+k))
		}
		most = larger(most, larger(hoped-float64(margin*accounted), granted*hoped))
	}
	if r.Rarity < 1 {
		most = larger(most, im.chain/larger(r.Rarity, 1/greatestImportance))
	}
	return most
}

// larger is max without its care for NaN, which costs time here.
func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}
