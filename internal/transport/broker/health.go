package broker

import (
	"errors"

	"github.com/nats-io/nats-server/v2/server"
)

// metaGroup is the Raft group of all brokers, which places the streams.
const metaGroup = "_meta_"

// Healthy returns nil if JetStream is ready for work and, in a cluster, this
// broker has a vote. So three healthy brokers can lose any one.
func (b *Broker) Healthy() error {
	if status := b.server.Healthz(&server.HealthzOptions{JSMetaOnly: true}); status.Error != "" {
		return errors.New(status.Error)
	}
	if b.server.JetStreamIsClustered() && !b.hasVote() {
		return errors.New("the cluster has not admitted this broker yet")
	}
	return nil
}

// hasVote covers a gap in the server's own check. A new cluster's first leader
// admits the others one by one, and the last passes that check while it only
// follows. Were the leader lost then, the other two could not replace it.
func (b *Broker) hasVote() bool {
	if b.admitted.Load() {
		return true // later entries on their way are no fault
	}
	accounts := b.server.Raftz(&server.RaftzOptions{GroupFilter: metaGroup})
	if accounts == nil {
		return false
	}
	for _, groups := range *accounts {
		// Size counts the voters, and Peers lists those other than this broker.
		if g := groups[metaGroup]; g.Size == len(g.Peers)+1 && g.Committed >= g.PIndex {
			b.admitted.Store(true)
		}
	}
	return b.admitted.Load()
}
