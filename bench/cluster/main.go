// Command cluster runs a campaign with one worker process and then with 24, and prints who used how much CPU.
//
// Run it from the root of the checkout: go run ./bench/cluster BINARY [PRECISION [WORKERS...]].
package main

import (
	"cmp"
	"context"
	"fmt"
	"log"
	"net"
	"os"
	"os/exec"
	"strconv"
	"time"

	"github.com/fivenines/fivenines/internal/store/folder"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 {
		log.Fatal("usage: cluster BINARY [PRECISION [WORKERS...]]")
	}
	precision, counts := "0.25", []string{"1", "24"}
	if len(os.Args) > 2 {
		precision = os.Args[2]
	}
	if len(os.Args) > 3 {
		counts = os.Args[3:]
	}
	fmt.Printf("%7s %8s %12s %11s %9s %7s %7s %12s\n", "workers", "wall, s", "their CPU, s", "over first", "reported", "unused", "checks", "coordinator")
	first := 0.0
	for _, count := range counts {
		workers, err := strconv.Atoi(count)
		if err != nil {
			log.Fatal(err)
		}
		b, err := measure(os.Args[1], precision, workers)
		if err != nil {
			log.Fatal(err)
		}
		first = cmp.Or(first, b.workers)
		fmt.Printf("%7d %8.1f %12.1f %11.2f %8.0f%% %6.1f%% %6.1f%% %11.1f%%\n", workers, b.WallSeconds, b.workers, b.workers/first,
			100*b.CPUSeconds/b.workers, 100*b.UnusedSeconds/b.CPUSeconds, 100*b.CheckSeconds/b.CPUSeconds, 100*b.coordinator/b.workers)
	}
}

// bill has the system's account of the processes beside the run's own. The coordinator has the broker in it.
type bill struct {
	folder.Cost
	coordinator, workers float64
}

func seconds(cmd *exec.Cmd) float64 {
	return (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()
}

func measure(binary, precision string, count int) (b bill, err error) {
	dir, err := os.MkdirTemp("", "fivenines-cluster")
	if err != nil {
		return b, err
	}
	defer os.RemoveAll(dir)
	free, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return b, err
	}
	address := free.Addr().String()
	free.Close()

	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	var workers []*exec.Cmd
	for range count {
		w := exec.CommandContext(ctx, binary, "worker", "--nats", address, "--workers", "1")
		if err := w.Start(); err != nil {
			return b, err
		}
		workers = append(workers, w)
	}
	time.Sleep(time.Second) // so that all are there from the start
	run := exec.Command(binary, "run", "bench/cluster/outages.hcl", "--var", "precision="+precision, "--out", dir, "--listen", address, "--workers", "0")
	if output, err := run.CombinedOutput(); err != nil {
		return b, fmt.Errorf("%w\n%s", err, output)
	}
	stop()
	for _, w := range workers {
		_ = w.Wait() // it was killed
		b.workers += seconds(w)
	}
	manifest, err := folder.ReadManifest(dir)
	b.Cost, b.coordinator = manifest.Cost, seconds(run)
	return b, err
}
