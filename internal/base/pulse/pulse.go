// Package pulse makes a process's periodic chores fall together. To wake an idle process costs
// more than most of them do.
package pulse

import "time"

// Next returns a wait of about that period, which ends at a multiple of it on the clock.
func Next(period time.Duration) time.Duration { return nextFrom(time.Now(), period) }

func nextFrom(now time.Time, period time.Duration) time.Duration {
	return now.Add(period).Round(period).Sub(now)
}
