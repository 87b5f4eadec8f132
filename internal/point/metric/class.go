package metric

import (
	"slices"
	"strconv"
	"strings"
)

// ClassSums are those that a shard has for each of several classes, in a list of its details.
// Only ever append to it.
var ClassSums = []Sum{
	{Name: "arrived"}, {Name: "arrived_near"}, {Name: "arrived_mid"}, {Name: "arrived_far"},
	{Name: "power"}, {Name: "power_near"}, {Name: "power_mid"}, {Name: "power_far"}, {Name: "pathloss_excess"},
	{Name: "decoded"}, {Name: "delay"}, {Name: "undecoded"}, {Name: "undecoded_expected"}, {Name: "fade_dropped_expected"}, {Name: "dropped"},
	{Name: "zone_loss"}, {Name: "zone_loss", Index: 1}, {Name: "zone_loss", Index: 2},
	{Name: "transmissions"}, {Name: "transmissions", Index: 1}, {Name: "runs"}, {Name: "runs", Index: 1}, BeyondCurve,
}

// ClassList is the name of that list, for a class from 1.
func ClassList(class int) string { return "class_" + strconv.Itoa(class) }

// Stored returns where a shard has a sum: for a class's, an entry of that class's list, or none if it is always 0.
func (s Sum) Stored() Sum {
	if s.Class == 0 {
		return s
	}
	list := ClassList(s.Class)
	if s.Class = 0; !slices.Contains(ClassSums, s) {
		return Sum{}
	}
	return Sum{Name: list, Index: slices.Index(ClassSums, s)}
}

// HasClasses reports whether each class has the metric too, as it has every share and mean of packets.
func (m Metric) HasClasses() bool {
	if m.Of != "" {
		m, _ = Named(m.Of)
	}
	m.Bottom.Class = 0
	return m.Kind < UserTable && slices.Contains(ClassSums, m.Bottom)
}

const classMark = "_of_"

// OfClass returns the metric of one class's packets. With 0 it is the metric itself.
func (m Metric) OfClass(class int) Metric {
	if class == 0 {
		return m
	}
	if m.Name += classMark + strconv.Itoa(class); m.Of != "" {
		m.Of += classMark + strconv.Itoa(class)
	}
	m.Top = slices.Clone(m.Top)
	for i := range m.Top {
		m.Top[i].Class = class
	}
	m.Class, m.Bottom.Class, m.Control.Class = class, class, class
	return m
}

// SplitClass is the inverse of what [Metric.OfClass] does to a name.
func SplitClass(name string) (whole string, class int) {
	if n := len(name) - 1; n > 0 && name[n] >= '1' && name[n] <= '8' && strings.HasSuffix(name[:n], classMark) {
		return name[:n-len(classMark)], int(name[n] - '0')
	}
	return name, 0
}
