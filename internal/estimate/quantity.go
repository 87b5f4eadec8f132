package estimate

import (
	"fmt"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/survey"
	"github.com/fivenines/fivenines/model"
)

var (
	phases  = metric.Sum{Name: "phases"}
	arrived = metric.Sum{Name: "arrived"}
)

// quantity is one ratio of sums: a metric, a row of a table, or a part of either.
type quantity struct {
	metric.Ratio
	key     string // tells it from the others
	aim     string // under which a search looks for it in its own right; may be empty
	kind    metric.Kind
	helped  bool // control variates are worth trying
	ofUser  bool
	factors []float64 // of the sums of its top; nil where all are 1
	dBm     int       // in a tail of power, the level that it is about
}

func define(name string) metric.Metric {
	m, _ := metric.Named(name)
	return m
}

func quantityOf(m metric.Metric) quantity {
	if m.Of != "" {
		m = define(m.Of)
	}
	q := quantity{Ratio: m.Ratio, key: m.Name, aim: m.Aim(), kind: m.Kind, helped: true}
	if metric.IsTable(m.Name) { // then it is the whole that the rows are of
		q.kind = metric.Share
	}
	return q
}

// rowOf is a row of a table, which has too many for each to try control variates.
func rowOf(table metric.Metric, key int, r metric.Ratio) quantity {
	return quantity{Ratio: r, key: fmt.Sprint(table.Name, r.Top[0].Name, key), aim: table.Name, kind: metric.Share}
}

// within reports whether the quantity is about only some of the cell's packets.
func (q quantity) within() bool { return q.ofUser || q.Group != metric.Group{} }

// wholeCell has, for each cause that the whole cell has a metric of, that metric. Undecoded has GivenUp in it.
var wholeCell = map[metric.Cause]string{
	metric.Undecoded: metric.DecodeLoss, metric.FadeDropped: metric.FadeDropRate, metric.Dropped: metric.DropRate,
	metric.Outage: metric.AvailabilityOutage, metric.Spent: metric.PowerMW,
}

// part returns what one cause adds to a quantity, if the series' sums tell it from the others.
func (s *series) part(q quantity, cause metric.Cause) (part quantity, known bool) {
	if len(q.Causes) == 1 {
		return q, true
	}
	part = quantity{Ratio: metric.Ratio{Bottom: q.Bottom, Causes: []metric.Cause{cause}, Group: q.Group}, aim: q.aim}
	part.key = fmt.Sprint(cause, q.Group)
	switch {
	case q.ofUser || q.kind == metric.Counted || int(cause) >= metric.LossCauses:
		return part, false
	case !s.is(model.Plain) && q.Class == 0:
		for zone := metric.Near; zone <= metric.Far; zone++ {
			if q.Zone == metric.Anywhere || q.Zone == zone {
				part.Top = append(part.Top, metric.Sum{Name: survey.Causes, Index: 3*int(cause) + int(zone-metric.Near)})
			}
		}
		return part, true
	}
	part.Top = define(wholeCell[cause]).OfClass(q.Class).Top
	return part, q.Zone == metric.Anywhere && cause != metric.GivenUp
}

// undefined says why a metric has no value, or is empty if it has one.
func (v view) undefined(m metric.Metric) string {
	switch q := quantityOf(m); {
	case len(q.Causes) == 1 && q.Has(metric.FadeDropped) && v.facts.FadeDrop == 0:
		return "only finite_ir has fade drops"
	case q.Zone != metric.Anywhere && v.facts.Zoneless:
		return "users with measured path losses have no zones"
	case v.total().Phases == 0:
		return "not simulated yet"
	case v.sum(q.Bottom) > 0:
		return ""
	case v.sum(metric.Sum{Name: arrived.Name, Class: q.Class}) == 0:
		return "no packet arrived"
	case q.Zone != metric.Anywhere:
		return "no packet came from this zone"
	case q.Has(metric.Served):
		return "no packet was decoded"
	}
	return "no packet was sent"
}

// most is a proved bound on what a cause adds to a quantity of the whole cell.
func (t *Tracker) most(q quantity, cause metric.Cause) float64 {
	switch {
	case cause != metric.Strong:
	case q.aim == define(metric.PowerLimitedRate).OfClass(q.Class).Name && !t.facts.Limits:
		return 0
	case q.Top[0].Onward && float64(q.dBm) >= t.facts.MostPowerDBm:
		return 0
	}
	return t.facts.Most[cause]
}

// impossible reports whether a share is 0 by construction.
func (t *Tracker) impossible(q quantity) bool {
	for _, cause := range q.Causes {
		if t.most(q, cause) > 0 {
			return false
		}
	}
	return true
}
