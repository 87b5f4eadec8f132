package sweep_test

import (
	"fmt"
	"log"

	"github.com/fivenines/fivenines/sweep"
)

func ExampleLoad() {
	source := `
variable "rate" { default = 1 }

sweep "demo" {
  scenario { rate = var.rate }
  grid {
    access = ["oma", "pc_noma"]
    load   = steps(8, 12, 4)
  }
  exclude = access == "oma" && load > blocks
}`
	campaign, err := sweep.Load("demo.hcl", []byte(source), sweep.Options{Variables: map[string]string{"rate": "2"}})
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range campaign.Sweeps[0].Points {
		fmt.Println(p.Scenario.Access, p.Scenario.Load, p.Scenario.Rate)
	}
	// Output:
	// oma 8 2
	// pc_noma 8 2
	// pc_noma 12 2
}

func ExampleLoad_problems() {
	source := `sweep "demo" {
  grid {
    load = 2:2:20
    W    = [10, 20]
  }
}`
	_, err := sweep.Load("demo.hcl", []byte(source), sweep.Options{})
	fmt.Println(err)
	// Output:
	// demo.hcl has 2 problems:
	// demo.hcl:3: a range is not written with colons; write steps(2, 20, 2) in place of 2:2:20
	//      3 | load = 2:2:20
	// demo.hcl:4: unknown parameter "W"; did you mean "blocks"?
	//      4 | W    = [10, 20]
}
