package pulse

import (
	"testing"
	"time"
)

func TestWaitsEndTogetherAndStayNearTheirPeriod(t *testing.T) {
	const period = time.Second
	for late := time.Duration(0); late < 2*period; late += 7 * time.Millisecond {
		now := time.Unix(1e9, 0).Add(late)
		if wait := nextFrom(now, period); now.Add(wait).Nanosecond() != 0 || wait < period/2 || wait > period*3/2 {
			t.Errorf("%v late, the wait is %v", late, wait)
		}
	}
}
