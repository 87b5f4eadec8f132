package splitting

import "slices"

// weigh works out how many branches an outcome is due with each input, and reports
// whether it is due any.
func (s *Splitter) weigh(o *outcome) bool {
	o.from, o.mass, o.handedOn, o.kept = len(s.masses), 0, 0, 0
	for regime := range o.Inflows {
		inflow := &o.Inflows[regime]
		if inflow.Chance == 0 {
			continue
		}
		floor := s.importance.floor(&o.Reading, s.Coordinates, regime)
		o.floors[regime] = floor
		// At importance H the trunk hands over weight × (H − its importance)/H. A branch
		// keeps its weight, or the part of it that branches still stand for.
		start, slope := o.importance, 1.0
		if !o.ofTrunk {
			start, slope = 1, o.importance/(o.importance-1)
		}
		weight, queued := float64(o.weight*inflow.Chance), o.Coordinates[0]+inflow.Least
		levels, worths, from := s.importance.byCoordinate[regime][0], s.importance.worth[regime], len(s.masses)
		s.masses = slices.Grow(s.masses, len(inflow.Probability))[:from+len(inflow.Probability)]
		masses, total, handedOn, kept := s.masses[from:], 0.0, 0.0, 0.0
		for k, p := range inflow.Probability {
			importance := larger(floor, levels.at(queued+k))
			due := larger(float64((importance-start)*slope), 0)
			if due > importance {
				due = importance
			}
			masses[k] = float64(float64(weight*due) * s.sought(o, k, p))
			worth := p * worths.at(queued+k) / importance
			total, handedOn, kept = total+masses[k], handedOn+float64(due*worth), kept+worth
		}
		o.mass += total
		o.handedOn += float64(weight * handedOn)
		o.kept += float64(inflow.Chance * kept)
	}
	if o.mass == 0 {
		s.masses = s.masses[:o.from]
	}
	return o.mass > 0
}

// sought is how often an outcome is followed by its kth least input, whose probability is p.
func (s *Splitter) sought(o *outcome, k int, p float64) float64 {
	if k < 2 && !o.ofTrunk && p > 0 {
		return larger(p, s.importance.lull)
	}
	return p
}

// drawBranches samples the outcomes and their inputs systematically, which gives
// each within one branch of its due.
func (s *Splitter) drawBranches() {
	total := 0.0
	for i := range s.outcomes {
		if s.pilot != nil { // its importance has only now taken them in
			s.weigh(&s.outcomes[i])
		}
		total += min(s.outcomes[i].mass, mostShare*s.most)
		s.Controls[byInput] -= s.outcomes[i].handedOn
	}
	s.trunk.floors = s.outcomes[0].floors
	s.branches = s.branches[:0]
	spacing := larger(total/s.most, 1)
	next := float64(s.Choices.Uniform() * spacing)
	for i := range s.outcomes {
		o := &s.outcomes[i]
		thinning := larger(o.mass/(mostShare*s.most), 1)
		if next >= o.mass/thinning {
			next -= o.mass / thinning
			continue
		}
		masses := s.masses[o.from:]
		for regime := range o.Inflows {
			inflow := &o.Inflows[regime]
			if inflow.Chance == 0 {
				continue
			}
			for k, p := range inflow.Probability {
				for next -= masses[k] / thinning; next < 0; next += spacing {
					s.sprout(o, Input{regime, inflow.Least + k}, spacing*thinning*(p/s.sought(o, k, p)), p < s.sought(o, k, p))
				}
			}
			masses = masses[len(inflow.Probability):]
		}
	}
}

func (s *Splitter) sprout(o *outcome, in Input, mass float64, lull bool) {
	b := s.branchOf(o, in, mass)
	if s.pilot != nil {
		b.peaks = o.peaks
		b.peaks.raise(&o.Reading, s.Coordinates, in)
		const rareChain = 1e-3
		b.peaks.lull, b.peaks.chained = lull, b.peaks.chained || o.Rarity < rareChain && s.importance.chain >= b.importance*o.Rarity
	}
	s.branches = append(s.branches, b)
}
