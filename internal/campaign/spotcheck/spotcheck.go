// Package spotcheck chooses the shards that a second worker is to recompute. It does no I/O.
//
// A worker's first shard finds one that was never right. Its last finds one that has gone wrong for
// good, and a small share of the others one that is wrong now and then.
package spotcheck

import (
	"cmp"
	"maps"
	"slices"

	"github.com/fivenines/fivenines/internal/point/shard"
)

const (
	// share of a worker's time is checked as the campaign runs.
	share = 0.004
	// Last shards are checked for as long as all checks take at most that share of the work, plus those seconds.
	mostShare, leastSeconds = 0.025, 1
)

// Check is a shard to be recomputed by any worker but the one that it came from.
type Check struct {
	Spec   shard.Spec
	Worker string
}

type worker struct {
	vouched   bool    // it has agreed with another, or its first shard is to be checked
	credit    float64 // nominal seconds that may go on checking it
	unchecked float64 // and those since its last check
	latest    *shard.Spec
}

// Checks are those of one campaign. The zero value has none.
type Checks struct {
	workers      map[string]*worker
	due          []Check
	open         map[shard.Name]Check
	work, checks float64 // nominal seconds, but for the checks that took longer
}

func (c *Checks) worker(signature string) *worker {
	if c.workers == nil {
		c.workers, c.open = map[string]*worker{}, map[shard.Name]Check{}
	}
	if c.workers[signature] == nil {
		c.workers[signature] = &worker{}
	}
	return c.workers[signature]
}

// Computed takes a shard that was stored, and reports whether it is to be checked.
func (c *Checks) Computed(signature string, spec shard.Spec) bool {
	w, seconds := c.worker(signature), spec.Seconds()
	c.work, w.credit, w.unchecked, w.latest = c.work+seconds, min(w.credit+share*seconds, 2*shard.FullSeconds), w.unchecked+seconds, &spec
	if !w.vouched || w.credit >= seconds {
		w.vouched, w.credit = true, w.credit-seconds
		c.checkLatest(signature)
	}
	return w.latest == nil
}

// Inherit takes a worker's last shard from before an interruption, whose checks are lost.
func (c *Checks) Inherit(signature string, spec shard.Spec) {
	c.worker(signature).latest = &spec
	c.checkLatest(signature)
}

func (c *Checks) checkLatest(signature string) {
	w := c.workers[signature]
	c.due, c.checks = append(c.due, Check{*w.latest, signature}), c.checks+w.latest.Seconds()
	w.latest, w.unchecked = nil, 0
}

// Conclude adds the checks of last shards, first for the workers that have done the most since their last check.
func (c *Checks) Conclude() {
	signatures := slices.SortedFunc(maps.Keys(c.workers), func(a, b string) int { return cmp.Compare(c.workers[b].unchecked, c.workers[a].unchecked) })
	for _, signature := range signatures {
		if latest := c.workers[signature].latest; latest != nil && c.checks+latest.Seconds() <= mostShare*c.work+leastSeconds {
			c.checkLatest(signature)
		}
	}
}

// Next returns the checks to ask for, and those to withdraw, given which some worker could now make.
func (c *Checks) Next(possible func(shard.Spec, string) bool) (ask, withdraw []Check) {
	for name, check := range c.open {
		if !possible(check.Spec, check.Worker) {
			delete(c.open, name)
			withdraw = append(withdraw, check)
		}
	}
	c.due = append(slices.DeleteFunc(c.due, func(check Check) bool {
		if !possible(check.Spec, check.Worker) {
			return false
		}
		c.open[check.Spec.Name()], ask = check, append(ask, check)
		return true
	}), withdraw...)
	return ask, withdraw
}

// Answered ends a check, which took that much CPU time. If the worker that made it agreed, all that
// it has done so far is vouched for too.
func (c *Checks) Answered(spec shard.Spec, by string, seconds float64, agreed bool) {
	c.checks += max(seconds-spec.Seconds(), 0) // a new worker has its tables to make
	if delete(c.open, spec.Name()); agreed {
		w := c.worker(by)
		w.vouched, w.latest, w.unchecked = true, nil, 0
	}
}

// Open is how many have been asked for and not answered.
func (c *Checks) Open() int { return len(c.open) }

// Due is how many wait for a worker that could make them.
func (c *Checks) Due() int { return len(c.due) }
