package rare

import (
	"math"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model/internal/layout"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// crowding is a proposal for the layout, with more users in a zone or beyond it. The nearer
// user of two is the cheaper to postpone or to raise, so a far one pays dearly only where far
// users outnumber the others. Subset simulation finds that too, but takes a hundred times as long.
type crowding struct {
	from, crowded float64 // the quantile at which the zone begins, and the share of users beyond it
	stream        sample.Stream
}

// newCrowding returns nil unless some aim is the power of a zone other than the nearest.
func (s *Setup) newCrowding() *crowding {
	const deviations, most = 2.3, 0.9
	zone := metric.Near
	for _, aim := range s.Aims {
		if aim.Has(metric.Spent) {
			zone = max(zone, aim.Zone)
		}
	}
	if zone == metric.Near {
		return nil
	}
	from := s.Users.ZoneStart(int(zone - metric.Near))
	return &crowding{from: from, crowded: min(1-from+float64(deviations*math.Sqrt(from*(1-from)/float64(len(s.Users.Zone)))), max(most, 1-from))}
}

func (c *crowding) Uniform(sample.Draw) float64 {
	within := c.stream.Uniform()
	if c.stream.Uniform() < c.crowded {
		return c.from + float64(within*(1-c.from))
	}
	return float64(within * c.from)
}

func (c *crowding) Normals(sample.Draw, []float64) { panic("a crowd takes only places") }

func (c *crowding) Count(sample.Draw, *sample.Count) int { panic("a crowd takes only places") }

// share is the weight of a layout, if one is drawn naturally and one by the proposal: its
// natural probability over the sum of both.
func (c *crowding) share(users *layout.Users) float64 {
	likelihood := 1.0
	for _, quantile := range users.Quantiles() {
		if quantile >= c.from {
			likelihood *= c.crowded / (1 - c.from)
		} else {
			likelihood *= (1 - c.crowded) / c.from
		}
	}
	return 1 / (1 + float64(likelihood))
}
