// Package cores says how many processor cores this process should use.
package cores

import (
	"os"
	"runtime"
	"strconv"
)

// allocations are the variables in which batch systems give a job's cores, each with the one
// that shows the system to be in use. The most exact comes first.
var allocations = [][2]string{
	{"SLURM_CPUS_PER_TASK", "SLURM_CPUS_PER_TASK"}, {"SLURM_CPUS_ON_NODE", "SLURM_CPUS_ON_NODE"},
	{"PBS_NUM_PPN", "PBS_NUM_PPN"}, {"NCPUS", "PBS_JOBID"}, {"NSLOTS", "NSLOTS"},
	{"LSB_DJOB_NUMPROC", "LSB_DJOB_NUMPROC"}, {"OMP_NUM_THREADS", "_CONDOR_SLOT"},
}

// Allotted is the cores that the system lets the process use, or fewer if its batch job was
// given fewer. A GOMAXPROCS in the environment overrides both.
func Allotted() int {
	usable := runtime.GOMAXPROCS(0)
	for _, names := range allocations {
		if n, err := strconv.Atoi(os.Getenv(names[0])); err == nil && n > 0 && os.Getenv(names[1]) != "" && os.Getenv("GOMAXPROCS") == "" {
			return min(n, usable)
		}
	}
	return usable
}

// Confine keeps the process to that many cores until release is called. Where several share a
// machine, each one's collector and idle threads would otherwise spread over all of it.
func Confine(n int) (release func()) {
	before := runtime.GOMAXPROCS(min(n, runtime.GOMAXPROCS(0)))
	return func() { runtime.GOMAXPROCS(before) }
}
