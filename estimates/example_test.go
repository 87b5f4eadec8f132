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
	// cc rc_noma: -68.3 dBm
	// ir pc_noma: -77.0 dBm
	// finite_ir oma: -80.8 dBm
}
