package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/present/results"
)

// tally counts the points to which each remark applies.
type tally struct {
	order  []string
	counts map[string]int
}

func (t *tally) add(remark string) {
	if t.counts == nil {
		t.counts = map[string]int{}
	}
	if t.counts[remark]++; t.counts[remark] == 1 {
		t.order = append(t.order, remark)
	}
}

// lines gives the commonest remarks.
func (t *tally) lines() []string {
	slices.SortStableFunc(t.order, func(a, b string) int { return t.counts[b] - t.counts[a] })
	var lines []string
	for i, remark := range t.order {
		if i == maxWarnings {
			return append(lines, fmt.Sprintf("%d more kinds are in the table.", len(t.order)-i))
		}
		lines = append(lines, remark+" ("+results.Count(t.counts[remark], "point")+")")
	}
	return lines
}

// totals are the figures at the head of the page. A search's probes are meant
// to fail in part, so their verdicts are not counted.
func totals(sweeps sources) []fact {
	const short, warned = "stopped short", "with warnings"
	counts := map[string]int64{}
	for _, s := range sweeps {
		counts["points"] += int64(len(s.Points))
		counts["answers of searches"] += int64(len(s.Boundaries) + len(s.Optima))
		for _, o := range s.Optima {
			if o.Outcome == findings.Infeasible {
				counts[o.Outcome]++
			}
		}
		named := s.Metrics()
		for _, p := range s.Points {
			if !s.IsSearch() {
				counts[string(p.Verdict)]++
			}
			if !s.IsSearch() && p.StoppedShort(s.Block.Rule) {
				counts[short]++
			}
			if !s.IsSearch() && len(alarms(&p, named)) > 0 {
				counts[warned]++
			}
		}
	}
	var facts []fact
	for _, f := range []fact{
		{Name: "points"}, {Name: "answers of searches"}, {Name: findings.Infeasible, Class: "fail"},
		{Name: "pass", Class: "pass"}, {Name: "fail", Class: "fail"}, {Name: "undecided", Class: "undecided"},
		{Name: short, Class: "undecided"}, {Name: warned, Class: "undecided"},
	} {
		if n := counts[f.Name]; n > 0 {
			if f.Value = grouped(n); n == 1 {
				f.Name = strings.NewReplacer("points", "point", "answers of searches", "answer of a search").Replace(f.Name)
			}
			facts = append(facts, f)
		}
	}
	return facts
}
