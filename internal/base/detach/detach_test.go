package detach

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"
)

func TestWorkIsLeftOnlyOnceItShowsNoSignOfLife(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		release := make(chan struct{})
		defer close(release)
		stuck := func(context.Context) (int, error) { <-release; return 1, nil }
		slow := func(ctx context.Context) (int, error) {
			for i := 0; i < 100 && ctx.Err() == nil; i++ {
				time.Sleep(time.Second / 2)
			}
			return 7, nil
		}
		if got, err := Run(t.Context(), time.Second, slow); got != 7 || err != nil {
			t.Errorf("slow work gives %d, %v", got, err)
		}
		if _, err := Run(t.Context(), time.Second, stuck); !errors.Is(err, ErrStuck) {
			t.Errorf("stuck work gives %v", err)
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
		defer cancel()
		if _, err := Run(ctx, 0, stuck); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("work that ignores its context gives %v", err)
		}
	})
}
