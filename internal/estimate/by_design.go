package estimate

import (
	"fmt"
	"math"

	"github.com/fivenines/fivenines/internal/point/metric"
)

// unanswerable says why no budget could settle a line, and what to change. It is
// empty if one could. A policy that aims at target_bler hits it, so a limit there
// lies within every interval. That is said only once the run has found it so.
func (v view) unanswerable(l line) string {
	const sameLimit, narrow, narrowForUsers = 0.005, 0.03, 0.1
	limit, margin, probe := l.enough, narrow, l
	switch m := l.metric; {
	case m.Kind == metric.SatisfiedUsers:
		limit, margin, probe = v.rule.UserLossLimit, narrowForUsers, line{metric: define(metric.WorstUserLoss)}
	case l.requirement == nil || !m.Has(metric.Undecoded) || m.Kind == metric.Counted:
		return ""
	case m.NeedsLayout:
		margin = narrowForUsers
	}
	near := func(design float64) bool { return math.Abs(limit-design) <= sameLimit*design }
	class := v.classOf(l.metric.Class)
	if !near(class.TargetBLER) && !near(class.TargetBLER+class.FadeDrop) {
		return ""
	}
	if result, ok := v.assess(l); !ok || v.holds(l, result) {
		return ""
	}
	if loss, _ := v.assess(probe); loss.doubt != "" || loss.Margin() > margin*limit || loss.Lower > limit || loss.Upper < limit {
		return ""
	}
	return fmt.Sprintf("no budget can decide this: the loss sits at target_bler (%g) by design, and so does the limit. "+
		"Set target_bler under the limit, such as %.3g, or put the limit on drop_rate or availability_outage", class.TargetBLER, limit/2)
}
