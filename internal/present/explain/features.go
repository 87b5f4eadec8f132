package explain

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fivenines/fivenines/model"
)

// feature sorts histories into kinds. An empty kind means that it says nothing of this cell.
type feature struct {
	name string
	kind func(*story) string
}

// story is a history with its subject's rounds picked out.
type story struct {
	*model.History
	scenario *model.Scenario
	rounds   []model.TracedPacket
	alarm    bool // while the subject waited
}

func newStory(h *model.History, s *model.Scenario) *story {
	st := &story{History: h, scenario: s}
	for _, phase := range h.Phases {
		if at := slices.IndexFunc(phase.Packets, func(p model.TracedPacket) bool { return p.Number == h.Subject }); at >= 0 {
			st.rounds, st.alarm = append(st.rounds, phase.Packets[at]), st.alarm || phase.Alarm
		}
	}
	return st
}

func (st *story) last() model.TracedPacket { return st.rounds[len(st.rounds)-1] }

func words(outcome string) string { return strings.ReplaceAll(outcome, "_", " ") }

var features = []feature{
	{"cause", func(st *story) string {
		switch last := st.last(); {
		case !last.Lost:
			return ""
		case last.Outcome == "failed":
			return "undecoded"
		default:
			return words(last.Outcome)
		}
	}},
	{"power limit", func(st *story) string {
		if !slices.ContainsFunc(st.scenario.ByClass(), func(c model.Scenario) bool { return c.MaxPowerDBm != nil }) {
			return ""
		}
		return involved(slices.ContainsFunc(st.rounds, func(p model.TracedPacket) bool { return p.Limited }))
	}},
	{"alarm", func(st *story) string {
		if st.scenario.BurstStart == 0 {
			return ""
		}
		return involved(st.alarm)
	}},
	{"history", func(st *story) string {
		var outcomes []string
		for _, p := range st.rounds {
			outcomes = append(outcomes, words(p.Outcome))
			if p.Partner > 0 {
				outcomes[len(outcomes)-1] += " in a pair"
			}
		}
		return strings.Join(outcomes, ", ")
	}},
	{"class", func(st *story) string { return st.last().Class }},
	{"zone", func(st *story) string { return [...]string{"", "near", "middle", "far"}[1+st.Zone] }},
	{"copies on its last block", func(st *story) string {
		if st.scenario.Access != model.GrantFree {
			return ""
		}
		copies := 0
		for _, p := range st.Phases[len(st.Phases)-1].Packets {
			if p.Block == st.last().Block {
				copies++
			}
		}
		return strconv.Itoa(copies)
	}},
}

func involved(was bool) string {
	if was {
		return "involved"
	}
	return "not involved"
}

// queue is how many packets waited that many phases before the event.
func (st *story) queue(before int) float64 {
	return float64(len(st.Phases[max(len(st.Phases)-1-before, 0)].Packets))
}
