package sweep

import (
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fivenines/fivenines/model"
)

// checkAccess refuses a line that means nothing under the access of any point of the sweep.
func (l *loader) checkAccess(s *Sweep, block *hclsyntax.Block, d *design) {
	if s.all(func(s *model.Scenario) bool { return s.Access != model.GrantFree }) {
		for _, c := range d.classes {
			for _, name := range []string{"repetitions", "received_snr_db"} {
				if a := c.lines[name]; a != nil {
					l.problems.Addf(a.NameRange, `in class %q, %s needs access = "grant_free", and its point has access = %q`, c.name, name, s.Points[0].Scenario.Access)
				}
			}
		}
		return
	}
	// A policy of the user's may read any parameter.
	if !s.all(func(s *model.Scenario) bool { return s.Access == model.GrantFree && s.Policy.IsPaper() }) {
		return
	}
	const unaimed = `%s cannot be combined with access = "grant_free", whose loss follows from received_snr_db and repetitions; leave it out`
	for _, name := range []string{"target_bler", "fade_drop"} {
		if refersTo(block, name) {
			continue
		}
		if line := d.settingFor(name); line != nil && line.name == name {
			l.problems.Addf(line.at, unaimed, name)
		}
		for _, c := range d.classes {
			if a := c.lines[name]; a != nil {
				l.problems.Addf(a.NameRange, "in class %q, "+unaimed, c.name, name)
			}
		}
	}
}

// refersTo reports whether any expression in a block reads a parameter.
func refersTo(block *hclsyntax.Block, name string) bool {
	for _, a := range block.Body.Attributes {
		if slices.ContainsFunc(a.Expr.Variables(), func(t hcl.Traversal) bool { return t.RootName() == name }) {
			return true
		}
	}
	return slices.ContainsFunc(block.Body.Blocks, func(b *hclsyntax.Block) bool { return refersTo(b, name) })
}
