package folder

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/point/shard"
)

// attributionName says who computed each shard. It is only ever appended to, and a torn line is passed over.
const attributionName = "_workers.tsv"

// The events of that file.
const (
	computed = "computed"
	faulty   = "faulty"  // the worker returned wrong sums
	settled  = "settled" // a run ended with all its checks made
)

// Stamp names a shard in few words.
type Stamp struct{ point, method, seed, index string }

// StampOf returns a shard's.
func StampOf(name shard.Name) Stamp {
	return Stamp{parameter.IDOf(name.Scenario), name.Method.String(), fmt.Sprint(name.Seed), fmt.Sprint(name.Index)}
}

func attributionPath(dir string) string { return filepath.Join(dir, partialsDir, attributionName) }

func readAttribution(dir string, visit func(event, worker string, s Stamp)) error {
	file, err := os.Open(attributionPath(dir))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	defer file.Close()
	for reader := bufio.NewReader(file); ; {
		line, err := reader.ReadString('\n')
		if err != nil {
			return nil
		}
		if f := strings.Split(strings.TrimSuffix(line, "\n"), "\t"); len(f) == 6 {
			visit(f[0], f[1], Stamp{f[2], f[3], f[4], f[5]})
		}
	}
}

// WhoComputed returns the worker of a stored shard, or "" if that was not recorded.
func WhoComputed(dir string, name shard.Name) (worker string) {
	wanted := StampOf(name)
	_ = readAttribution(dir, func(event, by string, s Stamp) { // it only adds to a message
		if event == computed && s == wanted {
			worker = by
		}
	})
	return worker
}

func (s *Store) note(event, worker string, of Stamp) (err error) {
	line := strings.Join([]string{event, worker, of.point, of.method, of.seed, of.index}, "\t") + "\n"
	if s.attribution == nil {
		if err = os.MkdirAll(filepath.Dir(attributionPath(s.dir)), 0o777); err != nil {
			return err
		}
		if s.attribution, err = os.OpenFile(attributionPath(s.dir), os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666); err != nil {
			return err
		}
		line = "\n" + line // in case the last was torn
	}
	_, err = s.attribution.WriteString(line)
	return err
}

// PutFrom is [Store.Put] for a shard that the worker with that signature computed.
func (s *Store) PutFrom(worker string, spec shard.Spec, rows []shard.Row, durable func()) (bytes int, err error) {
	if name := spec.Name(); s.packs.Exactly(name) == nil {
		if err := s.note(computed, worker, StampOf(name)); err != nil {
			return 0, err
		}
	}
	return s.Put(spec, rows, durable)
}

// Convict records that a worker is faulty. [Store.Purge] then removes its shards.
func (s *Store) Convict(worker string) error {
	if err := s.note(faulty, worker, Stamp{}); err != nil {
		return err
	}
	return s.attribution.Sync()
}

// Settle records that no check of the shards so far is still due.
func (s *Store) Settle() error { return s.note(settled, "", Stamp{}) }

// Standing is what the folder knows of its workers.
type Standing struct {
	Faulty    []string
	Discarded int                   // shards, just now
	Latest    map[string]shard.Name // the last shard of each worker since the folder was settled
}

// Purge removes what is left of the faulty workers' shards, and those that followed their pilots' plans.
func (s *Store) Purge() (standing Standing, err error) {
	latest, isFaulty := map[string]Stamp{}, map[string]bool{}
	err = readAttribution(s.dir, func(event, worker string, of Stamp) {
		switch {
		case event == computed:
			latest[worker] = of
		case event == settled:
			clear(latest)
		case event == faulty && !isFaulty[worker]:
			isFaulty[worker], standing.Faulty = true, append(standing.Faulty, worker)
		}
	})
	if err != nil || len(latest)+len(isFaulty) == 0 {
		return standing, err
	}
	wrong, lastOf := map[Stamp]bool{}, map[Stamp]string{}
	err = readAttribution(s.dir, func(event, worker string, of Stamp) {
		if delete(wrong, of); event == computed && isFaulty[worker] {
			wrong[of] = true
		}
	})
	if err != nil {
		return standing, err
	}
	for worker, of := range latest {
		lastOf[of] = worker
	}
	standing.Latest = map[string]shard.Name{}
	standing.Discarded, err = s.packs.Discard(func(name shard.Name) bool {
		own := StampOf(name)
		if wrong[own] || name.Method.Task == "" && wrong[Stamp{own.point, name.Method.Preparation(shard.Pilot).String(), own.seed, "0"}] {
			return true
		}
		if worker, isLast := lastOf[own]; isLast {
			standing.Latest[worker] = name
		}
		return false
	})
	return standing, err
}
