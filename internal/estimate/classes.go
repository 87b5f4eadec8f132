package estimate

import (
	"slices"

	"github.com/fivenines/fivenines/internal/point/certain"
	"github.com/fivenines/fivenines/internal/point/metric"
)

// ofClass returns a metric of the class with that name, or with none the whole cell's. So it is
// for a cell's only class too.
func (t *Tracker) ofClass(name, class string) metric.Metric {
	if len(t.facts.Classes) < 2 {
		return define(name)
	}
	return define(name).OfClass(1 + slices.IndexFunc(t.facts.Classes, func(c certain.Class) bool { return c.Name == class }))
}

// classOf returns the facts of a class from 1, or with 0 those of the whole cell.
func (t *Tracker) classOf(class int) certain.Class {
	if class == 0 {
		return certain.Class{Traffic: t.facts.Traffic, TargetBLER: t.facts.TargetBLER, FadeDrop: t.facts.FadeDrop}
	}
	return t.facts.Classes[class-1]
}

// trafficOf returns the traffic that a quantity's packets come from, and how many of its users they are of.
func (t *Tracker) trafficOf(q quantity) (traffic certain.Traffic, users int) {
	if !q.ofUser {
		traffic = t.classOf(q.Class).Traffic
		return traffic, traffic.Users
	}
	user := q.Bottom.Index
	for _, c := range t.facts.Classes {
		if traffic = c.Traffic; user < c.Users {
			break
		}
		user -= c.Users
	}
	return traffic, 1
}

// classMetrics visits each class with each reported metric that it has.
func (t *Tracker) classMetrics(visit func(class string, m metric.Metric)) {
	for _, c := range t.scenario.Classes {
		for _, m := range t.reported() {
			if m.HasClasses() {
				visit(c.Name, t.ofClass(m.Name, c.Name))
			}
		}
	}
}
