package report

import (
	"slices"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/present/results"
)

// variants groups the samples by every axis but x and the scheme. An axis that
// advances with x, as in a zip, would leave only single points, so it is named
// with x.
func (k *sketch) variants() []variant {
	keys := slices.DeleteFunc(slices.Clone(k.axes), func(p parameter.Parameter) bool {
		return p.Name == k.x.Name || p.Name == "harq" || p.Name == "access"
	})
	keys = slices.DeleteFunc(k.takeLabels(keys), func(p parameter.Parameter) bool {
		follows := k.x.Name != schemeAxis.Name && k.followsTheScheme(p)
		if follows {
			k.withScheme = append(k.withScheme, p)
		}
		return follows
	})
	curves, _ := k.count(keys)
	for i := len(keys) - 1; i >= 0 && curves == len(k.samples); i-- {
		fewer := slices.Delete(slices.Clone(keys), i, i+1)
		if n, places := k.count(fewer); places == len(k.samples) && keys[i].Name != "policy" { // no curve joins two policies
			k.X.Remark += ", with " + keys[i].Name
			keys, curves = fewer, n
		}
	}
	return groupBy(k.samples, func(s sample) string { return variantLabel(keys, s) })
}

func (k *sketch) followsTheScheme(p parameter.Parameter) bool {
	values := map[scheme]string{}
	for _, s := range k.samples {
		value := results.FormatParameter(p, s.scenario)
		if earlier, seen := values[schemeOf(s.scenario)]; seen && earlier != value {
			return false
		}
		values[schemeOf(s.scenario)] = value
	}
	return len(values) > 1
}

// count returns how many curves the keys make, and how many places on them are taken.
func (k *sketch) count(keys []parameter.Parameter) (curves, places int) {
	type curve struct {
		scheme  scheme
		variant string
	}
	type place struct {
		curve
		x float64
	}
	curveSet, placeSet := map[curve]bool{}, map[place]bool{}
	for _, s := range k.samples {
		c := curve{schemeOf(s.scenario), variantLabel(keys, s)}
		curveSet[c], placeSet[place{c, s.point.X}] = true, true
	}
	return len(curveSet), len(placeSet)
}

// takeLabels returns the keys that are left to tell curves apart once the points' own labels are
// shown: along the axis, beside each point, or in place of the parameters that they stand for.
func (k *sketch) takeLabels(keys []parameter.Parameter) []parameter.Parameter {
	isLabel := func(p parameter.Parameter) bool { return p.Is(parameter.Label) }
	at := slices.IndexFunc(keys, isLabel)
	alone := keys[max(at, 0) : at+1]
	switch curves, places := k.count(alone); {
	case at < 0 && !isLabel(k.x) || places < len(k.samples):
		return keys
	case at < 0 || curves < len(k.samples):
		return alone
	}
	for i, s := range k.samples {
		k.samples[i].point.Label = s.scenario.Label
	}
	return slices.DeleteFunc(keys, isLabel)
}
