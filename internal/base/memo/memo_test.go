package memo

import (
	"slices"
	"testing"
)

func TestKeepsTheRecentlyUsedAndForgetsFailures(t *testing.T) {
	cache := New[int, int](2)
	var computed []int
	for _, key := range []int{1, 2, 1, 3, 1, 2, -1, -1} {
		got := cache.Get(key, func() (int, bool) {
			computed = append(computed, key)
			return 10 * key, key > 0
		})
		if got != 10*key {
			t.Errorf("Get(%d) = %d", key, got)
		}
	}
	if want := []int{1, 2, 3, 2, -1, -1}; !slices.Equal(computed, want) {
		t.Errorf("computed %v, want %v", computed, want)
	}
}
