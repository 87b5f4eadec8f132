package progress

import (
	"strings"
	"testing"
	"time"
)

func TestPlainLinesGrowRare(t *testing.T) {
	var out strings.Builder
	d := New(&out)
	now := time.Now()
	d.now = func() time.Time { return now }
	for range 3600 {
		now = now.Add(time.Second)
		d.Show(0.5, "half")
	}
	d.Clear()
	if want := strings.Repeat(" 50%  half\n", 16); out.String() != want {
		t.Errorf("an hour gave\n%q", out.String())
	}
}

func TestRateForgetsTheDistantPast(t *testing.T) {
	var r Rate
	now, total := time.Now(), 0.0
	if got := r.Observe(now, total); got != 0 {
		t.Errorf("one sample gave %v", got)
	}
	for _, speed := range []float64{1000, 3} {
		var got float64
		for range 100 {
			now, total = now.Add(time.Second), total+speed
			got = r.Observe(now, total)
		}
		if got != speed {
			t.Errorf("got %v, want %v", got, speed)
		}
	}
}

func TestFormats(t *testing.T) {
	for _, c := range [][2]string{
		{Duration(0.001), "0.1 s"}, {Duration(42.4), "42 s"}, {Duration(150), "2.5 min"},
		{Duration(8 * 3600), "8 h"}, {Duration(1e6), "12 days"}, {Duration(1e9), "32 years"},
		{Quantity(12, ""), "12"}, {Quantity(999_999, ""), "1.0 M"}, {Quantity(4200, "B"), "4.2 kB"},
		{Percent(0.999), "99%"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
