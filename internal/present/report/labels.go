package report

import (
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/model"
)

type scheme struct {
	harq   model.HARQ
	access model.Access
}

func schemeOf(s *model.Scenario) scheme { return scheme{s.HARQ, s.Access} }

func (s scheme) label(separator string) string {
	return printed(string(s.harq)) + separator + printed(string(s.access))
}

// schemesOf returns the schemes that occur, always in the same order.
func schemesOf(samples []sample) []scheme {
	var schemes []scheme
	for _, harq := range []model.HARQ{model.CC, model.IR, model.FiniteIR} {
		for _, access := range []model.Access{model.OMA, model.PCNOMA, model.RCNOMA, model.GrantFree} {
			if s := (scheme{harq, access}); slices.ContainsFunc(samples, func(x sample) bool { return schemeOf(x.scenario) == s }) {
				schemes = append(schemes, s)
			}
		}
	}
	return schemes
}

// schemeAxis lets HARQ and access together stand as one axis.
var schemeAxis = parameter.Parameter{
	Name: "scheme", Label: "Scheme", Kind: parameter.Choice,
	Get: func(s *model.Scenario) parameter.Value { return parameter.Value{Text: schemeOf(s).label("\n")} },
}

var printedNames = map[string]string{
	string(model.CC): "CC", string(model.IR): "IR", string(model.FiniteIR): "Finite IR",
	string(model.OMA): "OMA", string(model.PCNOMA): "PC-NOMA", string(model.RCNOMA): "RC-NOMA", string(model.GrantFree): "grant-free",
}

// printed returns a choice as the literature writes it.
func printed(value string) string {
	if name, ok := printedNames[value]; ok {
		return name
	}
	return value
}

func valueLabel(p parameter.Parameter, s *model.Scenario) string {
	return printed(results.FormatParameter(p, s))
}

func isNumeric(p parameter.Parameter) bool {
	return p.Kind == parameter.Real || p.Kind == parameter.Integer
}

func setting(p parameter.Parameter, s *model.Scenario) string {
	if p.Is(parameter.Label) {
		return results.FormatParameter(p, s)
	}
	if p.Name == "policy" {
		return results.FormatParameter(p, s) + " policy"
	}
	return p.Name + " = " + results.FormatParameter(p, s)
}

func settings(parameters []parameter.Parameter, s *model.Scenario) []string {
	var parts []string
	for _, p := range parameters {
		if p.AppliesTo(s) || p.Optional {
			parts = append(parts, setting(p, s))
		}
	}
	return parts
}

func variantLabel(keys []parameter.Parameter, s sample) string {
	parts := settings(slices.DeleteFunc(slices.Clone(keys), func(p parameter.Parameter) bool { return p.Name == s.runsAlong }), s.scenario)
	if s.layer != "" {
		parts = append(parts, s.layer)
	}
	if parts == nil && len(keys) > 0 && s.runsAlong == "" {
		if keys[0].Is(parameter.Setting(keys[0].Name)) {
			return "nothing to set"
		}
		return "no " + keys[0].Name
	}
	return strings.Join(parts, ", ")
}

// metricLabels returns the label of an axis that shows the metrics, and if
// there are several, of each in the legend. What they share goes to the axis.
func metricLabels(metrics []metric.Metric) (axis string, layers []string) {
	if len(metrics) == 1 {
		return metrics[0].Label, []string{""}
	}
	axis, _, _ = strings.Cut(metrics[0].Label, ", ")
	shared := !slices.ContainsFunc(metrics, func(m metric.Metric) bool { return !strings.HasPrefix(m.Label, axis+", ") })
	for _, m := range metrics {
		if shared {
			m.Label = strings.TrimPrefix(m.Label, axis+", ")
		}
		layers = append(layers, m.Label)
	}
	if metrics[0].Probability {
		axis = "Probability"
	}
	return axis, layers
}
