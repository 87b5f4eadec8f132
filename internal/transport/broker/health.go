package broker

import (
	"context"
	"errors"
	"time"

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

// ErrJetStreamOff is the end of a broker that can no longer serve a campaign.
var ErrJetStreamOff = errors.New("the broker's JetStream has turned off, as it does when its store fails or is full; free the store and start it again")

// Watch returns nil when ctx ends, or an error once the server has stopped or its JetStream has.
func (b *Broker) Watch(ctx context.Context) error {
	const interval, checks = 250 * time.Millisecond, 8 // a reload may turn it off for a moment
	for off := 0; off < checks; {
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(interval):
		}
		if !b.server.Running() {
			return errors.New("the broker has stopped")
		}
		if off++; b.server.JetStreamEnabled() {
			off = 0
		}
	}
	return ErrJetStreamOff
}
