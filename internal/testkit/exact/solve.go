package exact

// solver enumerates what can happen in a phase. Its state is the traffic's mode and the number
// of packets in their second round.
type solver struct {
	tables
	laws    [2][]float64
	firsts  map[int]fate
	seconds map[[2]int][ways]fate
}

// Solve returns the cell's metrics in the long run.
func (c *Cell) Solve() Truth {
	s := solver{
		tables: tables{c, c.places(), [2][]node{c.randoms(0), c.randoms(1)}, c.gains(), c.shortfalls()},
		laws:   c.arrivals(), firsts: map[int]fate{}, seconds: map[[2]int][ways]fate{},
	}
	var sums Truth
	arrived := 0.0
	for state, probability := range stationary(s.transitions()) {
		mode, old := state%2, state/2
		for n, chance := range s.laws[mode] {
			arrived += probability * chance * float64(n)
			s.addPhase(&sums, mode, old, n, probability*chance)
		}
	}
	return Truth{
		PacketLoss: (sums.DecodeLoss + sums.DropRate) / arrived, DecodeLoss: sums.DecodeLoss / arrived,
		DropRate: sums.DropRate / arrived, Outage: sums.Outage, PowerMW: sums.PowerMW / arrived,
	}
}

// seen is as much of a queue as the policy sees in a round.
func (s *solver) seen(queued, round int) int {
	if s.Policy.reads(Queued, round) {
		return queued
	}
	return 0
}

func (s *solver) first(queued int) fate {
	queued = s.seen(queued, 0)
	if _, known := s.firsts[queued]; !known {
		s.firsts[queued] = s.firstRound(queued)
	}
	return s.firsts[queued]
}

func (s *solver) second(queuedFirst, queued int) [ways]fate {
	key := [2]int{s.seen(queuedFirst, 0), s.seen(queued, 1)}
	if _, known := s.seconds[key]; !known {
		s.seconds[key] = s.secondRound(key[0], key[1])
	}
	return s.seconds[key]
}

// outcomes visits each way that n new packets can fare behind the old ones.
func (s *solver) outcomes(old, n int, visit func(chance float64, sent int, left [ways]int)) {
	f := s.first(old + n)
	failure := min(f.fails/max(f.asks, 1e-300), 1)
	for asking := range n + 1 {
		sent, chance := min(asking, max(s.Blocks-old, 0)), binomial(n, asking, f.asks, f.held)
		for failed := 0; failed <= sent && chance > 0; failed++ {
			visit(chance*binomial(sent, failed, failure, 1-failure), sent, [ways]int{n - asking, asking - sent, failed})
		}
	}
}

func total(left [ways]int) int { return left[wasHeld] + left[wasDenied] + left[hasFailed] }

func (s *solver) transitions() [][]float64 {
	p := make([][]float64, 2+2*s.Retransmissions*(len(s.laws[0])-1))
	for state := range p {
		p[state] = make([]float64, len(p))
		for n, arrives := range s.laws[state%2] {
			s.outcomes(state/2, n, func(chance float64, _ int, left [ways]int) {
				for mode, turn := range s.turns()[state%2] {
					p[state][2*s.Retransmissions*total(left)+mode] += arrives * chance * turn
				}
			})
		}
	}
	return p
}

// addPhase follows the new packets of one phase to their end.
func (s *solver) addPhase(sums *Truth, mode, old, n int, probability float64) {
	if probability == 0 {
		return
	}
	f := s.first(old + n)
	carried := make([][ways]float64, n+1) // by how many are left in all
	s.outcomes(old, n, func(chance float64, sent int, left [ways]int) {
		chance *= probability
		sums.PowerMW += chance * float64(sent) * f.power / max(f.asks, 1e-300)
		late := left[wasDenied]
		if s.Retransmissions == 0 {
			sums.DecodeLoss += chance * float64(left[wasHeld]+left[hasFailed])
		} else {
			late = max(total(left)-s.Blocks, 0)
		}
		if sums.DropRate += chance * float64(late); late > 0 {
			sums.Outage += chance
		}
		for way, count := range left {
			carried[total(left)][way] += chance * float64(count)
		}
	})
	for waiting := 1; waiting <= n*s.Retransmissions; waiting++ {
		var last fate
		for next, turn := range s.turns()[mode] {
			for arriving, chance := range s.laws[next] {
				for way, f := range s.second(old+n, waiting+arriving) {
					last.add(f, carried[waiting][way]*turn*chance)
				}
			}
		}
		admitted := min(float64(s.Blocks)/float64(waiting), 1)
		sums.DecodeLoss += admitted * (last.held + last.fails)
		sums.PowerMW += admitted * last.power
	}
}
