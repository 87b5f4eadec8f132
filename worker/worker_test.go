package worker_test

import (
	"context"
	"reflect"
	"testing"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/partial"
	"github.com/fivenines/fivenines/internal/testkit/brokertest"
	"github.com/fivenines/fivenines/internal/transport/broker"
	"github.com/fivenines/fivenines/internal/transport/queue"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/worker"
)

func TestAWorkerReturnsTheShardsSumsAndCountsThem(t *testing.T) {
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	conn, err := queue.Connect(t.Context(), queue.Options{InProcess: brokertest.Start(t, broker.Options{})})
	check(err)
	defer conn.Close()
	campaign, err := conn.OpenCampaign(t.Context(), "x")
	check(err)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	registry, done := prometheus.NewRegistry(), make(chan error)
	go func() { done <- worker.Run(ctx, conn.NATS(), worker.Options{Slots: 2, Name: "w", Metrics: registry}) }()

	spec := shard.Spec{Scenario: model.Default(), Method: shard.Method{Estimator: model.Plain}, Seed: 1<<64 - 1, Index: 1}
	campaign.Ask(spec)
	reply := <-campaign.Replies()
	got, err := partial.Decode(spec, reply.Partial)
	check(err)
	want, err := shard.Compute(ctx, spec)
	check(err)
	if !reflect.DeepEqual(got, want) || reply.CPUSeconds <= 0 {
		t.Errorf("in %v s got %v, want %v", reply.CPUSeconds, got, want)
	}
	brokertest.Eventually(t, "the worker is known", func() bool {
		return reflect.DeepEqual(campaign.Workers(), []queue.Worker{{Name: "w", Slots: 2, ModelVersion: model.Version, Signature: reply.Worker}})
	})

	spec.Index = 500 // many seconds long
	campaign.Ask(spec)
	brokertest.Eventually(t, "it runs", func() bool { return metric(registry, "fivenines_worker_busy_slots", "") == 1 })
	stop()
	check(<-done)
	brokertest.Eventually(t, "both shards are counted", func() bool {
		return metric(registry, "fivenines_worker_shards_total", "done") == 1 &&
			metric(registry, "fivenines_worker_shards_total", "abandoned") == 1
	})

	again, stop := context.WithCancel(t.Context())
	defer stop()
	go func() { done <- worker.Run(again, conn.NATS(), worker.Options{Slots: 3, Metrics: registry}) }()
	brokertest.Eventually(t, "a second worker on the same registry takes the shard over", func() bool {
		return metric(registry, "fivenines_worker_slots", "") == 3 && metric(registry, "fivenines_worker_busy_slots", "") == 1
	})
	stop()
	check(<-done)
	check(campaign.Close(ctx))
}

func metric(registry *prometheus.Registry, name, label string) (value float64) {
	families, _ := registry.Gather()
	for _, family := range families {
		for _, m := range family.Metric {
			if family.GetName() == name && (label == "" || m.Label[0].GetValue() == label) {
				value += m.GetGauge().GetValue() + m.GetCounter().GetValue()
			}
		}
	}
	return value
}

func TestImpossibleSlotsAreRefused(t *testing.T) {
	for _, slots := range []int{-1, queue.MaxSlots + 1} {
		if worker.Run(t.Context(), nil, worker.Options{Slots: slots}) == nil {
			t.Errorf("accepted %d slots", slots)
		}
	}
}
