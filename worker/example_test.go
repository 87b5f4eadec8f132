package worker_test

import (
	"context"
	"log"
	"os"
	"os/signal"

	"github.com/nats-io/nats.go"

	"github.com/fivenines/fivenines/worker"
)

func ExampleRun() {
	nc, err := nats.Connect("nats://head:4222", nats.Token(os.Getenv("NATS_TOKEN")), nats.MaxReconnects(-1))
	if err != nil {
		log.Fatal(err)
	}
	defer nc.Close()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if err := worker.Run(ctx, nc, worker.Options{Slots: 4}); err != nil {
		log.Print(err)
	}
}
