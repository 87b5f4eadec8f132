package measure

import (
	"slices"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model/internal/layout"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// Reader reads one sum of a tally.
type Reader func(*Tally) float64

// Read returns the reader of a shard's column, or of an entry of a list that the tally collects.
func Read(sum metric.Sum) Reader {
	for zone, suffix := range [...]string{"", "_near", "_mid", "_far"} {
		in := metric.Group{Zone: metric.Zone(zone), Class: sum.Class}
		switch sum.Name {
		case "arrived" + suffix:
			return func(t *Tally) float64 { return t.within(t.Arrived, in) }
		case "power" + suffix:
			return func(t *Tally) float64 { return t.within(t.Power, in) }
		case "pathloss_excess" + suffix:
			return func(t *Tally) float64 { return t.pathlossExcess(in) }
		}
	}
	switch at := slices.Index(scalarNames, sum.Name); {
	case at >= 0 && sum.Class > 0:
		return func(t *Tally) float64 { return *t.classes[sum.Class-1].scalars()[at] }
	case at >= 0:
		return func(t *Tally) float64 { return *t.scalars()[at] }
	case sum.Name == zoneLoss:
		return func(t *Tally) float64 {
			return t.within(t.Loss, metric.Group{Zone: metric.Near + metric.Zone(sum.Index), Class: sum.Class})
		}
	}
	return func(t *Tally) float64 { return t.entry(sum) }
}

// Score returns the reader of a ratio's top.
func Score(r metric.Ratio) Reader {
	var readers []Reader
	for _, sum := range r.Top {
		readers = append(readers, Read(sum))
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

const zoneLoss = "zone_loss"

func (t *Tally) within(sums []float64, in metric.Group) (total float64) {
	if t.byZone {
		for i, sum := range sums {
			if in.Holds(i%layout.Zones, i/layout.Zones) {
				total += sum
			}
		}
		return total
	}
	for user, end := t.usersOf(in); user < end; user++ {
		if in.Holds(int(t.users.Zone[user]), in.Class-1) {
			total += sums[user]
		}
	}
	return total
}

// usersOf returns the range of a group's class.
func (t *Tally) usersOf(in metric.Group) (first, end int) {
	if in.Class == 0 {
		return 0, len(t.users.Class)
	}
	first, _ = slices.BinarySearch(t.users.Class, uint8(in.Class-1))
	end, _ = slices.BinarySearch(t.users.Class, uint8(in.Class))
	return first, end
}

// pathlossExcess is 0 in a tally by zone.
func (t *Tally) pathlossExcess(in metric.Group) (excess float64) {
	u := t.users
	for user, end := t.usersOf(in); user < end && !t.byZone; user++ {
		if in.Holds(int(u.Zone[user]), int(u.Class[user])) {
			excess += float64(t.Arrived[user] * u.Excess(user, in.Zone != metric.Anywhere))
		}
	}
	return excess
}

func (t *Tally) entry(sum metric.Sum) float64 {
	for _, l := range t.lists {
		if l.List == sum.Name && l.class == sum.Class && sum.Index < len(l.sums) {
			return l.sums[sum.Index]
		}
	}
	return 0
}

var classReaders = func() (readers [sample.MostClasses][]Reader) {
	for class := range readers {
		for _, sum := range metric.ClassSums {
			sum.Class = class + 1
			readers[class] = append(readers[class], Read(sum))
		}
	}
	return readers
}()

// Lists visits the optional sums of those groups, which the tally must collect, and the sums of each class.
func (t *Tally) Lists(groups []string, visit func(name string, sums ...float64)) {
	if slices.Contains(groups, Zones) {
		loss := func(zone metric.Zone) float64 { return t.within(t.Loss, metric.Group{Zone: zone}) }
		visit(zoneLoss, loss(metric.Near), loss(metric.Mid), loss(metric.Far))
	}
	if slices.Contains(groups, Users) {
		visit("user_arrived", t.Arrived...)
		visit("user_loss", t.Loss...)
		visit("user_power", t.Power...)
	}
	for _, l := range t.lists {
		if l.class == 0 && slices.Contains(groups, l.Group) {
			visit(l.List, l.sums...)
		}
	}
	for class := range t.classes {
		sums := make([]float64, len(metric.ClassSums))
		for i, read := range classReaders[class] {
			sums[i] = read(t)
		}
		visit(metric.ClassList(class+1), sums...)
	}
}
