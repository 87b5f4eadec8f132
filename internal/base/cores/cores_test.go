package cores

import (
	"runtime"
	"strings"
	"testing"
)

func TestABatchJobsAllocationIsFollowed(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	for environment, want := range map[string]int{
		"": 8, "SLURM_CPUS_PER_TASK=3 SLURM_CPUS_ON_NODE=6": 3, "SLURM_CPUS_ON_NODE=64": 8, "NSLOTS=2": 2, "NCPUS=2": 8,
		"NCPUS=2 PBS_JOBID=7": 2, "NSLOTS=x": 8, "NSLOTS=2 GOMAXPROCS=8": 8, "OMP_NUM_THREADS=1": 8,
	} {
		for _, names := range append(allocations, [2]string{"GOMAXPROCS", "GOMAXPROCS"}) {
			t.Setenv(names[0], "")
			t.Setenv(names[1], "")
		}
		for setting := range strings.FieldsSeq(environment) {
			name, value, _ := strings.Cut(setting, "=")
			t.Setenv(name, value)
		}
		if got := Allotted(); got != want {
			t.Errorf("%q gives %d cores", environment, got)
		}
	}
}

func TestConfiningNeverAddsCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for slots, want := range map[int]int{1: 1, 3: 3, 64: 4} {
		release := Confine(slots)
		confined := runtime.GOMAXPROCS(0)
		if release(); confined != want || runtime.GOMAXPROCS(0) != 4 {
			t.Errorf("%d slots give %d cores, and %d afterwards", slots, confined, runtime.GOMAXPROCS(0))
		}
	}
}
