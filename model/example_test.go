package model_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fivenines/fivenines/model"
)

func Example() {
	scenario := model.Default()
	scenario.Access, scenario.Load = model.PCNOMA, 14
	simulator, err := model.New(scenario)
	if err != nil {
		log.Fatal(err)
	}
	sums, err := simulator.Run(context.Background(), model.Batch{Seed: 1, Replications: 10})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f packets a block\n", float64(sums.Decoded)/float64(sums.BlocksUsed))
	// Output: 1.4 packets a block
}
