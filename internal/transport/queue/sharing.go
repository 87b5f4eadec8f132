package queue

import "time"

// briefShard is the nominal length, in seconds, below which a shard's successor
// is fetched while it still runs. For longer ones the round trip is negligible,
// and a waiting task might have run on an idle worker meanwhile.
const briefShard = 0.25

// fillSlots starts what it can, then asks the broker for what will be needed next.
func (s *server) fillSlots() {
	for s.running < s.self.Slots {
		src := s.mostDeserving()
		if src == nil {
			break
		}
		t := src.waiting[0]
		src.waiting = src.waiting[1:]
		s.start(t)
	}
	campaigns := s.campaigns()
	if campaigns == 0 {
		return
	}
	share := (s.self.Slots - s.running + s.brief + campaigns - 1) / campaigns
	if campaigns > 1 {
		share = max(share, 1) // each has a task at hand when its turn comes
	}
	for _, src := range s.sources {
		for _, p := range src.pullers {
			wanted := (share - len(src.waiting) + len(src.pullers) - 1) / len(src.pullers)
			p.want(wanted, wanted)
		}
	}
}

// campaigns returns how many campaigns the worker pulls from.
func (s *server) campaigns() (n int) {
	for _, src := range s.sources {
		if len(src.pullers) > 0 {
			n++
		}
	}
	return n
}

// mostDeserving returns, of the campaigns with a task waiting, the one that has
// had the least of this worker's time. So campaigns share time, not turns,
// however long their shards are.
func (s *server) mostDeserving() *source {
	var best *source
	for _, src := range s.sources {
		if len(src.waiting) > 0 && (best == nil || src.served < best.served) {
			best = src
		}
	}
	if best == nil {
		return nil
	}
	// A campaign that was idle or is new may catch up a little, but not starve the rest.
	for _, src := range s.sources {
		src.served = max(src.served, best.served-maxCredit.Seconds())
	}
	return best
}

const maxCredit = time.Second
