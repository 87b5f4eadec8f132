package pack

import (
	"os"
	"sync/atomic"
)

// mostUnsynced is how many shards may wait for the disk before their writer does.
const mostUnsynced = 4096

// syncer makes a journal durable in the background. Whatever gathers while it waits
// for the disk shares the next sync.
type syncer struct {
	queue chan func(err error)
	err   atomic.Pointer[error] // the first; after it nothing is durable
}

func startSyncer(journal *os.File) *syncer {
	s := &syncer{queue: make(chan func(error), mostUnsynced)}
	go func() {
		for first := range s.queue {
			batch := []func(error){first}
			for range len(s.queue) {
				batch = append(batch, <-s.queue)
			}
			if err := journal.Sync(); err != nil {
				s.err.CompareAndSwap(nil, &err)
			}
			for _, synced := range batch {
				synced(s.failure())
			}
		}
	}()
	return s
}

// then calls durable once all that is written by now is safe from a power cut.
func (s *syncer) then(durable func()) {
	s.queue <- func(err error) {
		if err == nil {
			durable()
		}
	}
}

func (s *syncer) wait() error {
	result := make(chan error)
	s.queue <- func(err error) { result <- err }
	return <-result
}

func (s *syncer) stop() error {
	defer close(s.queue)
	return s.wait()
}

func (s *syncer) failure() error {
	if err := s.err.Load(); err != nil {
		return *err
	}
	return nil
}
