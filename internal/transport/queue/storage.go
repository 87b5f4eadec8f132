package queue

import (
	"context"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// Error codes of the JetStream API that the client library has no names for.
const (
	codeAccountFull         jetstream.ErrorCode = 10002
	codeNoPeers             jetstream.ErrorCode = 10005
	codeNoResources         jetstream.ErrorCode = 10023
	codeTooManyConsumers    jetstream.ErrorCode = 10026
	codeTooManyStreams      jetstream.ErrorCode = 10027
	codeNoMemory            jetstream.ErrorCode = 10028
	codeNoStorage           jetstream.ErrorCode = 10047
	codeCreateFailed        jetstream.ErrorCode = 10049
	codeReplicasUnsupported jetstream.ErrorCode = 10074
	codeSizeRequired        jetstream.ErrorCode = 10113
	codeNoLimitsForReplicas jetstream.ErrorCode = 10120
	codeSizeTooLarge        jetstream.ErrorCode = 10122
)

// An account may demand that a stream states its size, which it then reserves.
const mostStreamBytes, leastStreamBytes = 256 << 20, 1 << 20

func lacksRoom(err error) bool {
	return hasCode(err, codeAccountFull, codeNoMemory, codeNoStorage, codeCreateFailed, codeNoPeers, codeNoResources, codeSizeTooLarge)
}

// createStream asks for the best stream that the broker will give: on disk if it may
// be, with three replicas if it can be. Each call starts from the best again.
func (c *Campaign) createStream(ctx context.Context, name string) (jetstream.StreamConfig, error) {
	ctx, cancel := context.WithTimeout(ctx, c.creationTime())
	defer cancel()
	config := jetstream.StreamConfig{
		Name: name, Subjects: []string{subject(name, "*")}, Retention: jetstream.WorkQueuePolicy,
		MaxAge: maxAge, Duplicates: time.Second,
	}
	first, second := jetstream.FileStorage, jetstream.MemoryStorage
	if c.inMemory {
		first, second = second, first
	}
	got, err := c.createIn(ctx, config, first)
	if !lacksRoom(err) {
		return got, err
	}
	got, secondErr := c.createIn(ctx, config, second)
	if lacksRoom(secondErr) && !c.inMemory {
		return got, err // the disk is what an operator would mend
	}
	return got, secondErr
}

func (c *Campaign) createIn(ctx context.Context, config jetstream.StreamConfig, storage jetstream.StorageType) (jetstream.StreamConfig, error) {
	for config.Storage, config.Replicas = storage, replicas; ; {
		switch _, err := c.js.CreateStream(ctx, config); {
		case config.MaxBytes == 0 && hasCode(err, codeSizeRequired):
			config.MaxBytes, config.Discard = mostStreamBytes, jetstream.DiscardNew
		case config.Replicas > 1 && hasCode(err, codeReplicasUnsupported, codeNoPeers, codeNoResources, codeNoLimitsForReplicas):
			config.Replicas = 1
		case config.MaxBytes > leastStreamBytes && lacksRoom(err):
			config.MaxBytes /= 4
		case config.MaxBytes > 0 && config.Replicas > 1 && lacksRoom(err): // each replica counts
			config.MaxBytes, config.Replicas = mostStreamBytes, 1
		default:
			return config, err
		}
	}
}

// makeRoom deletes the streams that may be what fills the account: this campaign's
// old ones, and any whose coordinator is gone.
func (c *Campaign) makeRoom(ctx context.Context) {
	if old := c.stream.Load(); old != nil {
		_ = c.js.DeleteStream(ctx, old.name) // it is being left, and is deleted again afterwards
	}
	_ = c.deleteRetiredWithin(ctx, c.conn.patience()) // else the next attempt does
	sweep(ctx, c.js, 0)
}
