package estimates_test

import (
	"fmt"
	"log"

	"github.com/fivenines/fivenines/estimates"
)

func ExampleRead() {
	points, err := estimates.Read("../cli/testdata/format-1")
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range points[:3] {
		power := p.Metrics["power_dbm"]
		fmt.Printf("%s %s: %.1f dBm\n", p.Scenario.HARQ, p.Scenario.Access, power.Value)
	}
	// Output:
}
