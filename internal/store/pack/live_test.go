package pack

import (
	"errors"
	"sync/atomic"
	"testing"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
)

func TestAReaderMissesNothingWhileTheFolderIsPacked(t *testing.T) {
	dir, stored, done := t.TempDir(), atomic.Int64{}, make(chan struct{})
	problem := func(path string, problem error) { t.Errorf("%s: %v", path, problem) }
	store, err := Open(t.Context(), dir, Options{Problem: problem, Unpacked: func(err error) { t.Error(err) }})
	if err != nil {
		t.Fatal(err)
	}
	go func() {
		defer close(done)
		for i := range 3 * MostSmall {
			_, err := store.Put(Shard{shard.Name{Scenario: "s", Method: shard.Method{Estimator: model.Plain}, Index: i}, []shard.Row{{}}}, func() {})
			stored.Add(1)
			if err = errors.Join(err, store.Pack()); err != nil {
				t.Error(err)
			}
		}
	}()
	for least := int64(0); least < 3*MostSmall; {
		least = stored.Load()
		index, err := Read(t.Context(), dir, problem)
		if err != nil {
			t.Fatal(err)
		}
		found := int64(0)
		if err := index.Walk(func(string, Shard) error { found++; return nil }); err != nil || found < least {
			t.Errorf("found %d of %d shards: %v", found, least, err)
		}
		index.Close()
	}
	<-done
	store.Close()
}
