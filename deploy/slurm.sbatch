#!/bin/sh
#SBATCH --job-name=fivenines
#SBATCH --nodes=4
#SBATCH --exclusive
#SBATCH --mem=0
#SBATCH --time=08:00:00
#SBATCH --signal=B:TERM@120
#SBATCH --requeue
#SBATCH --no-kill
#
# Usage: sbatch [--nodes=N] deploy/slurm.sbatch FILE [FLAGS of fivenines run]
#
# The first node runs the coordinator with its embedded broker, and every node
# runs one worker on all of its cores, with all of its memory.
# Two minutes before the time limit the
# coordinator writes partial results. Submitting the same command again resumes.
set -eu

fivenines=${FIVENINES:-fivenines}
port=${FIVENINES_PORT:-$((20000 + SLURM_JOB_ID % 10000))}

# In the environment, unlike on a command line, other users cannot read the token.
NATS_TOKEN=$(od -An -N24 -tx1 /dev/urandom | tr -d ' \n')
export NATS_TOKEN

srun --nodes="$SLURM_JOB_NUM_NODES" --ntasks="$SLURM_JOB_NUM_NODES" --ntasks-per-node=1 \
	--export=ALL --cpu-bind=none --no-kill --kill-on-bad-exit=0 --wait=0 \
	"$fivenines" worker --nats "nats://${FIVENINES_HOST:-$(hostname)}:$port" &

# With exec, Slurm's signal reaches the coordinator. The workers end with the job.
exec "$fivenines" run "$@" --listen "${FIVENINES_HOST:-}:$port" --workers 0
