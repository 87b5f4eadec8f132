package sweep

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/sweep/internal/expr"
	"github.com/fivenines/fivenines/sweep/internal/problem"
	"github.com/fivenines/fivenines/sweep/internal/syntax"
)

// synonyms maps the paper's symbols, and other words that people try, to our
// names. Keys are in lower case.
var synonyms = map[string]string{
	"n": "users", "w": "blocks", "bn": "load", "b": activation, "r": "rate", "l": "retransmissions", "k": "symbols",
	"alpha": "pathloss_exponent", "α": "pathloss_exponent", "sigma": "noise_dbm", "sigma2": "noise_dbm", "σ": "noise_dbm",
	"epsilon": "target_bler", "eps": "target_bler", "ε": "target_bler", "eps_tar": "target_bler", "epsilon_tar": "target_bler", "ε_tar": "target_bler",
	"eps_drop": "fade_drop", "epsilon_drop": "fade_drop", "ε_drop": "fade_drop",
	"d_min": "min_distance", "dmin": "min_distance", "d_max": "max_distance", "dmax": "max_distance",
	"m": "antennas", "beta": "sic_residual", "β": "sic_residual", "p_max": "max_power_dbm", "pmax": "max_power_dbm", "scheduler": "policy",
	"rho": "time_correlation", "ρ": "time_correlation", "k_factor": "rician_k_db",
	"slots": "blocks", "blocklength": "symbols", "scheme": "access",
	"loss": metric.PacketLoss, "bler": metric.PacketLoss,
	"latency": metric.MeanDelay, "throughput": metric.SpectralEfficiency,
}

// complements maps the probabilities of success that people ask for to the
// metrics that are one minus them.
var complements = map[string]string{"reliability": metric.PacketLoss, "availability": metric.AvailabilityOutage}

var metricNames = func() (names []string) {
	for _, m := range slices.Concat(metric.All, metric.Optional, metric.Tables) {
		names = append(names, m.Name)
	}
	return names
}()

var classMetricNames = slices.DeleteFunc(slices.Clone(metricNames), func(name string) bool {
	m, _ := metric.Named(name)
	return !m.HasClasses()
})

func suggest(word string, known []string) string {
	if ours := complements[strings.ToLower(word)]; slices.Contains(known, ours) {
		return fmt.Sprintf("use %q, which is one minus it: 0.99999 becomes 1e-5", ours)
	}
	if ours := synonyms[strings.ToLower(word)]; slices.Contains(known, ours) {
		word = ours
	}
	return problem.Suggest(word, known)
}

// homes says where the settings that people misplace belong.
var homes = map[string]string{
	"seed": "at the top of the file, outside any sweep", "confidence": "at the top of the file, outside any sweep",
	"exclude": "in a sweep, outside its inner blocks", "estimator": "in a sweep, outside its inner blocks",
	"phases": "in a sweep's budget block", "measure": "in a sweep, outside its inner blocks",
	"user_loss_limit": "in a sweep, outside its inner blocks", "phase_ms": "in a sweep, outside its inner blocks",
}

// examples shows the blocks that people write as one number.
var examples = map[string]string{
	"budget": "phases = 1e6", "precision": "power_mw = 0.02", "require": "availability_outage = 1e-5",
}

func unknownAttribute(name, kind string, known []string) error {
	switch {
	case kind == "sweep" && examples[name] != "":
		return fmt.Errorf("%[1]s is a block; write it without the equals sign, as in %[1]s { %[2]s }", name, examples[name])
	case slices.Contains(syntax.Blocks[kind], name):
		return fmt.Errorf("%[1]s is a block; write %[1]s { without the equals sign", name)
	case homes[name] != "":
		return fmt.Errorf("%s belongs %s", name, homes[name])
	case kind == "class" && slices.Contains(parameterNames, name):
		return fmt.Errorf("%s is the whole cell's, so a class cannot have its own; set it in the sweep's scenario block", name)
	case kind == "policy":
		return fmt.Errorf("unknown formula %[1]q; %[2]s (a number of the policy's own goes in settings { %[1]s = … })", name, suggest(name, known))
	case slices.Contains(parameterNames, name):
		return fmt.Errorf("%s is a parameter; set it in a sweep's scenario, grid or zip block", name)
	case slices.Contains(metricNames, name):
		return fmt.Errorf("%s is a metric; name it in a sweep's precision or require block", name)
	}
	noun := "setting"
	switch kind {
	case "scenario", "grid", "zip":
		noun = "parameter"
	case "precision", "require":
		noun = "metric"
	case "":
		return fmt.Errorf("unknown setting %[1]q; %[2]s (a value of your own goes in locals { %[1]s = … }, and is used as local.%[1]s)", name, suggest(name, known))
	}
	return fmt.Errorf("unknown %s %q; %s", noun, name, suggest(name, slices.Concat(known, syntax.Blocks[kind])))
}

func unknownBlock(name, parent string, attributes []string) error {
	switch {
	case slices.Contains(attributes, name):
		return fmt.Errorf("%[1]s is a setting; write %[1]s = and its value", name)
	case slices.Contains(syntax.Blocks["sweep"], name):
		return fmt.Errorf(`a %s block belongs directly inside a sweep "name" { … } block; check the braces above`, name)
	case slices.Contains(syntax.Blocks[""], name):
		return fmt.Errorf("a %s block belongs outside every other block; check the braces above", name)
	case syntax.Blocks[parent] == nil:
		return fmt.Errorf("a %s block holds only settings; write %s = and its value", parent, name)
	}
	return fmt.Errorf("unknown block %q; %s", name, problem.Suggest(name, syntax.Blocks[parent]))
}

// unknownName explains a bare word that has no value. Visible are the
// parameters that could be referred to in its place.
func (l *loader) unknownName(name string, visible []string) error {
	_, notChoice := expr.AsChoice(expr.Text(name), allChoices)
	switch lower := strings.ToLower(name); {
	case name == syntax.Unreadable:
		return problem.ErrReported
	case l.variables.entries[name] != nil:
		return fmt.Errorf("%[1]s is a variable; write var.%[1]s", name)
	case l.locals.entries[name] != nil:
		return fmt.Errorf("%[1]s is a local; write local.%[1]s", name)
	case name == "locals" || name == "local":
		return fmt.Errorf("a local is referred to as local.name, not as %s", name)
	case name == "variable" || name == "vars" || name == "var":
		return fmt.Errorf("a variable is referred to as var.name, not as %s", name)
	case lower == "true" || lower == "false":
		return fmt.Errorf("%s is written %s", name, lower)
	case lower == "inf" || lower == "nan":
		return fmt.Errorf("%s is not a number here; give a finite one", name)
	case notChoice == nil || slices.Contains(metricNames, name) && visible == nil:
		return fmt.Errorf("text needs quotes; write %q", name)
	case strings.Contains(name, "-"):
		return fmt.Errorf("unknown name %q; %s", name, minusAdvice(name))
	case slices.Contains(parameterNames, name):
		return fmt.Errorf("only scenario and exclude can use the value of %[1]s; to name the parameter, write %[1]q in quotes", name)
	case visible == nil:
		return fmt.Errorf("unknown name %q; put text in quotes, start a comment with #, or refer to var.name or local.name", name)
	}
	return fmt.Errorf("unknown name %q; %s", name, suggest(name, visible))
}

func minusAdvice(name string) string {
	return "to subtract, put spaces around the minus: " + strings.ReplaceAll(name, "-", " - ")
}
