package folder

import (
	"os"
	"path/filepath"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/fivenines/fivenines/internal/store/atomicfile"
)

const (
	mostUnsynced  = 1024 // then add waits for the disk
	parallelSyncs = 16   // a file system commits concurrent syncs together
)

// syncer makes written files durable in the background. Whatever gathers while
// it waits for the disk forms its next batch.
type syncer struct {
	queue chan unsynced
	err   atomic.Pointer[error] // the first; after it nothing is called durable
}

// unsynced is one entry of the queue. Each field may be empty.
type unsynced struct {
	file, dir string
	durable   func()
	reached   chan struct{}
}

func startSyncer() *syncer {
	s := &syncer{queue: make(chan unsynced, mostUnsynced)}
	go func() {
		for first := range s.queue {
			batch := []unsynced{first}
			for range len(s.queue) {
				batch = append(batch, <-s.queue)
			}
			s.commit(batch)
		}
	}()
	return s
}

func (s *syncer) add(file string, durable func()) {
	s.queue <- unsynced{file: file, dir: filepath.Dir(file), durable: durable}
}

func (s *syncer) addDir(dir string) { s.queue <- unsynced{dir: dir} }

func (s *syncer) wait() error {
	reached := make(chan struct{})
	s.queue <- unsynced{reached: reached}
	<-reached
	return s.failure()
}

func (s *syncer) stop() { close(s.queue) }

func (s *syncer) failure() error {
	if err := s.err.Load(); err != nil {
		return *err
	}
	return nil
}

func (s *syncer) commit(batch []unsynced) {
	if err := syncAll(batch); err != nil {
		s.err.CompareAndSwap(nil, &err)
	}
	for _, entry := range batch {
		if entry.durable != nil && s.failure() == nil {
			entry.durable()
		}
		if entry.reached != nil {
			close(entry.reached)
		}
	}
}

func syncAll(batch []unsynced) error {
	var group errgroup.Group
	group.SetLimit(parallelSyncs)
	dirs := map[string]bool{"": true}
	for _, entry := range batch {
		if entry.file != "" {
			group.Go(func() error { return syncFile(entry.file) })
		}
		if !dirs[entry.dir] {
			dirs[entry.dir] = true
			group.Go(func() error { return atomicfile.SyncDir(entry.dir) })
		}
	}
	return group.Wait()
}

func syncFile(path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0) // Windows syncs only what is open for writing
	if err != nil {
		return err
	}
	defer file.Close()
	return file.Sync()
}
