// Package trace prints what happens in a cell, phase by phase.
package trace

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/fivenines/fivenines/model"
)

// Events are what a trace can skip ahead to.
var Events = map[string]func(*model.TracedPhase) bool{
	"loss": func(p *model.TracedPhase) bool {
		return slices.ContainsFunc(p.Packets, func(packet model.TracedPacket) bool { return packet.Lost })
	},
	"outage": func(p *model.TracedPhase) bool { return p.Outage },
}

// Options say which phases to print, and how.
type Options struct {
	Seed        uint64
	Replication int64  // the first; later ones follow
	Skip        int64  // phases passed over
	Phases      int    // printed
	Until       string // one of Events, or empty. The phases printed end with the first such
	MostSearch  int64  // phases
	Format      string // "table", "csv" or "json"
}

// Print traces the replications that a campaign with this seed counts.
func Print(ctx context.Context, w io.Writer, s model.Scenario, o Options) error {
	simulator, err := model.New(s)
	if err != nil {
		return err
	}
	settling, err := simulator.Settling(ctx, model.Plain)
	if err != nil {
		settling = model.Settling{} // a faulty policy, which the trace will show up to its fault
	}
	out, event := newPrinter(w, o.Format, s.Classes != nil), Events[o.Until]
	var recent []model.TracedPhase // a ring, while searching
	var seen int64
	found := false
	batch := model.Batch{Seed: o.Seed, First: o.Replication, Replications: math.MaxInt32, WarmUp: settling.WarmUp}
	err = simulator.Trace(ctx, batch, func(p *model.TracedPhase) bool {
		if o.Skip--; o.Skip >= 0 {
			return true
		}
		if seen++; event == nil {
			return out.print(p) && seen < int64(o.Phases)
		}
		if len(recent) < o.Phases {
			recent = append(recent, model.TracedPhase{})
		}
		kept := &recent[(seen-1)%int64(o.Phases)]
		packets := append(kept.Packets[:0], p.Packets...)
		*kept, found = *p, event(p)
		kept.Packets = packets
		return !found && seen < o.MostSearch
	})
	if err == nil && event != nil && !found {
		return fmt.Errorf("no %s in %d phases; raise --search, or trace a busier cell or a looser target_bler", o.Until, seen)
	}
	if ctx.Err() != nil && event != nil && !found {
		return ctx.Err() // the latest phases are ordinary ones
	}
	for i := range recent {
		// Earlier replications are other cells, and did not lead up to the event.
		if p := &recent[(seen+int64(i))%int64(len(recent))]; p.Replication == recent[(seen-1)%int64(len(recent))].Replication {
			out.print(p)
		}
	}
	return errors.Join(out.end(), err)
}

// PrintHistories prints each as a path, with its subject marked.
func PrintHistories(w io.Writer, s model.Scenario, format string, histories []model.History) error {
	out := newPrinter(w, format, s.Classes != nil, "path", "subject")
	for i, h := range histories {
		out.path, out.subject = i+1, h.Subject
		for phase := range h.Phases {
			out.print(&h.Phases[phase])
		}
	}
	return out.end()
}
