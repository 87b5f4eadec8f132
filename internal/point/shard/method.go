package shard

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fivenines/fivenines/model"
)

// Method is how a point's shards are sampled, and what they collect. Shards of
// two methods never count towards one estimate.
type Method struct {
	Estimator model.Estimator
	// Revision rises with each change to the sums that this estimator gives.
	Revision int
	// WarmUp is the phases that a replication discards; 0 for the scenario's usual number.
	WarmUp int
	// Aims are the kinds of rare event that splitting looks for, sorted and joined by "+".
	Aims string
	// Depth is the rarest outage or drop that it reaches for, as a power of ten; 0 for the default.
	Depth int
	// Details are the optional sums that are collected, sorted and joined by "+".
	// They never move the other sums.
	Details string
	// Episodes is the size of a replication under subset simulation.
	Episodes int
	// Look, from 1, has replications that no other has, so that a choice among points cannot flatter it.
	Look int
	// Task, if not empty, is [Settling] or [Pilot]: no replications, but what prepares them.
	Task string
}

// String returns the method's one text, which is safe in a file name or a NATS
// header. It is the estimator's name alone if all else is zero.
func (m Method) String() string {
	text := string(m.Estimator)
	for _, part := range [][2]string{
		{"rev", strconv.Itoa(m.Revision)}, {"warm", strconv.Itoa(m.WarmUp)}, {"aim", m.Aims},
		{"depth", strconv.Itoa(m.Depth)}, {"with", m.Details}, {"size", strconv.Itoa(m.Episodes)}, {"look", strconv.Itoa(m.Look)}, {"task", m.Task},
	} {
		if part[1] != "" && part[1] != "0" {
			text += "~" + part[0] + "=" + part[1]
		}
	}
	return text
}

var methodPattern = regexp.MustCompile(`^([a-z_]+)(?:~rev=(\d{1,9}))?(?:~warm=(\d{1,9}))?(?:~aim=([a-z0-9_+]+))?(?:~depth=(\d{1,9}))?(?:~with=([a-z_+]+))?(?:~size=(\d{1,9}))?(?:~look=(\d{1,3}))?(?:~task=([a-z]+))?$`)

// ParseMethod is the inverse of [Method.String]. It also accepts methods that
// this build cannot compute.
func ParseMethod(text string) (Method, error) {
	var m Method
	if parts := methodPattern.FindStringSubmatch(text); parts != nil {
		m.Estimator, m.Aims, m.Details = model.Estimator(parts[1]), parts[4], parts[6]
		m.Revision, _ = strconv.Atoi(parts[2]) // 0 where it is left out
		m.WarmUp, _ = strconv.Atoi(parts[3])
		m.Depth, _ = strconv.Atoi(parts[5])
		m.Episodes, _ = strconv.Atoi(parts[7])
		m.Look, _ = strconv.Atoi(parts[8])
		m.Task = parts[9]
	}
	if text == "" || m.String() != text {
		return Method{}, fmt.Errorf("%q is not a method", text)
	}
	return m, nil
}

// A revision is one change to an estimator's sums.
type revision struct {
	estimator model.Estimator
	affects   func(model.Scenario) bool // nil for every scenario
	why       string
}

func (r revision) moves(s model.Scenario, estimator model.Estimator) bool {
	return r.estimator == estimator && (r.affects == nil || r.affects(s))
}

// revisions lists every such change, the oldest first. Only ever append to it.
var revisions = []revision{
	{estimator: model.Splitting, why: "their splitting could miss rare, costly events that it now looks for"},
	{model.Plain, drawsLotsOrGrants, "they drew their ties and missed grants from other random numbers"},
	{estimator: model.Splitting, why: "their splitting spread its effort in another way"},
	{model.Plain, separatesShortBlocks, "they found the powers of some pairs less exactly"},
	{estimator: model.Splitting, why: "their splitting did not say what vouches for each part of an estimate"},
}

func separatesShortBlocks(s model.Scenario) bool {
	return s.HARQ == model.FiniteIR && s.Access != model.OMA && s.Antennas > 1
}

func drawsLotsOrGrants(s model.Scenario) bool { return s.GrantLoss > 0 || s.Policy.Formulas != "" }

// CurrentRevision is the only revision that this build computes for a scenario:
// the place in the list, from 1, of the latest change that affects it, or 0.
func CurrentRevision(s model.Scenario, estimator model.Estimator) int {
	for i, r := range slices.Backward(revisions) {
		if r.moves(s, estimator) {
			return i + 1
		}
	}
	return 0
}

// Computable returns nil if this build gives the shard's right sums, and
// otherwise why it does not.
func (s Spec) Computable() error {
	if !slices.Contains([]model.Estimator{model.Plain, model.Splitting, model.Subset}, s.Estimator) {
		return fmt.Errorf("this build has no estimator %q", s.Estimator)
	}
	if s.Task != "" && s.Task != Settling && s.Task != Pilot {
		return fmt.Errorf("this build has no task %q", s.Task)
	}
	if current := CurrentRevision(s.Scenario, s.Estimator); s.Revision != current {
		return fmt.Errorf("it needs revision %d of the %s estimator, and this build has revision %d", s.Revision, s.Estimator, current)
	}
	return cmp.Or(s.Needs().Unmet(), s.study().Validate())
}

// Serves reports whether a stored shard of method m has all the sums of the same
// shard under the wanted method, bit for bit.
func (m Method) Serves(wanted Method) bool {
	has := list(m.Details)
	for _, detail := range list(wanted.Details) {
		if !slices.Contains(has, detail) {
			return false
		}
	}
	m.Details = wanted.Details
	return m == wanted
}

// WhyRedone says why stored shards of that method cannot stand in for this one.
// It is empty if they can, or if they are another estimator's.
func (s Spec) WhyRedone(stored Method) string {
	switch {
	case stored.Estimator != s.Estimator || stored.Look != s.Look || stored.Task != "" || s.Task != "" || stored.Serves(s.Method):
		return ""
	case stored.Revision < s.Revision && s.Revision <= len(revisions):
		missed := revisions[stored.Revision:s.Revision]
		return missed[max(slices.IndexFunc(missed, func(r revision) bool { return r.moves(s.Scenario, s.Estimator) }), 0)].why
	case stored.Revision != s.Revision:
		return "they were made by a later release"
	case stored.WarmUp != s.WarmUp:
		return "their warm-up was not the one that the queue needs to settle"
	case stored.Aims != s.Aims || stored.Depth != s.Depth || stored.Episodes != s.Episodes:
		return "they looked for other rare events than the sweep now asks for"
	}
	return "they lack sums that the sweep now asks for"
}

func (m Method) study() model.Study {
	return model.Study{Aims: list(m.Aims), Depth: m.Depth, Details: list(m.Details)}
}

// Phases returns how many phases a replication discards, and how many it measures.
func (m Method) Phases(s model.Scenario) (warmUp, measured int) {
	return Spec{Method: m}.batch().Phases(s)
}

// Join is the form of a list in a method.
func Join(names []string) string {
	return strings.Join(slices.Compact(slices.Sorted(slices.Values(names))), "+")
}

func list(joined string) []string {
	return strings.FieldsFunc(joined, func(r rune) bool { return r == '+' })
}
