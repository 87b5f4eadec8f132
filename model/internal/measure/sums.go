package measure

import (
	"slices"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model/internal/layout"
)

// Reader reads one sum of a tally.
type Reader func(*Tally) float64

// Column returns the reader of a shard's column, or nil if a tally has none of that name.
func Column(name string) Reader {
	for zone, suffix := range [layout.Zones]string{"_near", "_mid", "_far"} {
		switch name {
		case "arrived" + suffix:
			return func(t *Tally) float64 { return t.inZone(t.Arrived, zone) }
		case "power" + suffix:
			return func(t *Tally) float64 { return t.inZone(t.Power, zone) }
		case "pathloss_excess" + suffix:
			return func(t *Tally) float64 { return t.pathlossExcess(zone) }
		}
	}
	if at := slices.Index(scalarNames, name); at >= 0 {
		return func(t *Tally) float64 { return *t.scalars()[at] }
	}
	switch name {
	case "arrived":
		return func(t *Tally) float64 { return t.inZone(t.Arrived, anyZone) }
	case "power":
		return func(t *Tally) float64 { return t.inZone(t.Power, anyZone) }
	case "pathloss_excess":
		return func(t *Tally) float64 { return t.pathlossExcess(anyZone) }
	}
	return nil
}

// Score returns the reader of a ratio's top. The tally must collect the lists that it names.
func Score(r metric.Ratio) Reader {
	var readers []Reader
	for _, sum := range r.Top {
		read := Column(sum.Name)
		if sum.Name == zoneLoss {
			read = func(t *Tally) float64 { return t.inZone(t.Loss, sum.Index) }
		} else if read == nil {
			read = func(t *Tally) float64 { return t.entry(sum) }
		}
		readers = append(readers, read)
	}
	if len(readers) == 1 {
		return readers[0]
	}
	return func(t *Tally) (total float64) {
		for _, read := range readers {
			total += read(t)
		}
		return total
	}
}

const (
	anyZone  = -1
	zoneLoss = "zone_loss"
)

func (t *Tally) inZone(sums []float64, zone int) (total float64) {
	if t.byZone && zone != anyZone {
		return sums[zone]
	}
	for user, sum := range sums {
		if zone == anyZone || int(t.users.Zone[user]) == zone {
			total += sum
		}
	}
	return total
}

// pathlossExcess is 0 in a tally by zone.
func (t *Tally) pathlossExcess(zone int) (excess float64) {
	u := t.users
	for user := 0; user < len(t.Arrived) && !t.byZone; user++ {
		if zone == anyZone {
			excess += float64(t.Arrived[user] * (u.Pathloss[user]/u.MeanPathloss - 1))
		} else if int(u.Zone[user]) == zone {
			excess += float64(t.Arrived[user] * (u.Pathloss[user]/u.ZonePathloss[zone] - 1))
		}
	}
	return excess
}

func (t *Tally) entry(sum metric.Sum) float64 {
	for i, c := range t.collectors {
		if c.List == sum.Name && sum.Index < len(t.lists[i]) {
			return t.lists[i][sum.Index]
		}
	}
	return 0
}

// Lists visits the optional sums of those groups, which the tally must collect.
func (t *Tally) Lists(groups []string, visit func(name string, sums ...float64)) {
	if slices.Contains(groups, Zones) {
		visit(zoneLoss, t.inZone(t.Loss, 0), t.inZone(t.Loss, 1), t.inZone(t.Loss, 2))
	}
	if slices.Contains(groups, Users) {
		visit("user_arrived", t.Arrived...)
		visit("user_loss", t.Loss...)
		visit("user_power", t.Power...)
	}
	for i, c := range t.collectors {
		if slices.Contains(groups, c.Group) {
			visit(c.List, t.lists[i]...)
		}
	}
}
