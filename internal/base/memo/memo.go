// Package memo remembers the results of costly pure functions, within a bound.
package memo

import "sync"

// Cache keeps the values of the most recently used keys. It is safe for
// concurrent use, and callers that want the same key wait for one computation.
type Cache[K comparable, V any] struct {
	mutex    sync.Mutex
	capacity int
	clock    uint64
	entries  map[K]*entry[V]
}

type entry[V any] struct {
	mutex sync.Mutex
	used  uint64
	ready bool
	value V
}

// New returns a cache of at most capacity values.
func New[K comparable, V any](capacity int) *Cache[K, V] {
	return &Cache[K, V]{capacity: capacity, entries: map[K]*entry[V]{}}
}

// Get returns the value of key, computing it if need be. A value whose
// computation reports false is returned but not remembered.
func (c *Cache[K, V]) Get(key K, compute func() (V, bool)) V {
	e := c.entry(key)
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if !e.ready {
		e.value, e.ready = compute()
	}
	return e.value
}

func (c *Cache[K, V]) entry(key K) *entry[V] {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	e := c.entries[key]
	if e == nil {
		if len(c.entries) >= c.capacity {
			c.evictOldest()
		}
		e = &entry[V]{}
		c.entries[key] = e
	}
	c.clock++
	e.used = c.clock
	return e
}

func (c *Cache[K, V]) evictOldest() {
	var oldest K
	used := c.clock
	for key, e := range c.entries {
		if e.used <= used {
			oldest, used = key, e.used
		}
	}
	delete(c.entries, oldest)
}
