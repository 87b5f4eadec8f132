package queue

import (
	"context"
	"fmt"
	"sync/atomic"
	"testing"
	"time"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/testkit/brokertest"
	"github.com/fivenines/fivenines/internal/transport/broker"
	"github.com/fivenines/fivenines/model"
)

// pump keeps four shards for each slot asked, until the benchmark ends.
func pump(b *testing.B, o Options, slots int, work func()) {
	c, data := open(b, o, b.Name()), make([]byte, 6<<10)
	serveAs(b, o, Worker{Name: "w", Slots: slots, ModelVersion: model.Version}, func(context.Context, shard.Spec) ([]byte, error) {
		work()
		return data, nil
	})
	asked := 4 * slots
	ask(c, 0, asked)
	for ; b.Loop(); asked++ {
		(<-c.Replies()).Ack()
		c.Ask(spec(asked))
	}
}

// BenchmarkRoundTrip is the queue's whole cost for one shard with a partial of 6 KB.
func BenchmarkRoundTrip(b *testing.B) {
	for name, options := range map[string]func(*testing.B) Options{
		"embedded": func(b *testing.B) Options { return Options{InProcess: brokertest.Start(b, broker.Options{})} },
		"loopback": func(b *testing.B) Options { return Options{URL: startBroker(b)} },
	} {
		for _, slots := range []int{2, 4000} {
			b.Run(fmt.Sprint(name, "/slots=", slots), func(b *testing.B) {
				pump(b, options(b), slots, func() {})
				b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "shards/s")
			})
		}
	}
}

// BenchmarkBusySlots is the share of their time that two local slots spend in shards.
func BenchmarkBusySlots(b *testing.B) {
	for _, length := range []time.Duration{5 * time.Millisecond, 50 * time.Millisecond} {
		b.Run(length.String(), func(b *testing.B) {
			var busy atomic.Int64
			pump(b, Options{InProcess: brokertest.Start(b, broker.Options{})}, 2, func() {
				var spent time.Duration
				for start := time.Now(); spent < length; {
					spent = time.Since(start)
				}
				busy.Add(int64(spent))
			})
			b.ReportMetric(100*float64(busy.Load())/float64(2*b.Elapsed()), "%busy")
		})
	}
}
