package coordinator_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/fivenines/fivenines/coordinator"
)

func ExampleRun() {
	dir, err := os.MkdirTemp("", "campaign")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	file := filepath.Join(dir, "sweep.hcl")
	err = os.WriteFile(file, []byte(`
sweep "light_load" {
  scenario { load = 2 }
  precision { decode_loss = 0.2 }
}`), 0o666)
	if err != nil {
		log.Fatal(err)
	}

	complete, err := coordinator.Run(context.Background(), coordinator.Options{File: file, Dir: filepath.Join(dir, "results")})
	fmt.Println(complete, err)
	// Output: true <nil>
}
