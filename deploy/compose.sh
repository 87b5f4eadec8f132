#!/bin/sh
# Runs a sweep file of the current folder on the cluster in compose.yaml.
#
#   deploy/compose.sh run FILE [FLAGS]   build, start the cluster, run or resume
#   deploy/compose.sh down --volumes     remove the cluster
#
# Other arguments go to Compose as they are. FIVENINES_WORKERS is the number of
# worker containers (default 2), and FIVENINES_SLOTS the cores of each (default 1).
set -eu

deploy=$(cd "$(dirname "$0")" && pwd)

if [ -z "${NATS_TOKEN:-}" ]; then
	[ -s "$deploy/.token" ] || (umask 077 && od -An -N24 -tx1 /dev/urandom | tr -d ' \n' >"$deploy/.token")
	NATS_TOKEN=$(cat "$deploy/.token")
fi
FIVENINES_USER=$(id -u):$(id -g)
export NATS_TOKEN FIVENINES_USER FIVENINES_DIR="$PWD"
export COMPOSE_FILE="$deploy/compose.yaml" COMPOSE_PROJECT_NAME="${COMPOSE_PROJECT_NAME:-fivenines}"

compose() {
	if docker compose version >/dev/null 2>&1; then
		docker compose "$@"
	else
		docker-compose "$@"
	fi
}

if [ "${1:-}" = run ]; then
	"$deploy/image.sh" "${FIVENINES_IMAGE:-fivenines}" >&2
	compose up --detach --scale "worker=${FIVENINES_WORKERS:-2}" broker1 broker2 broker3 worker >&2
	compose run --rm coordinator "$@"
else
	compose "$@"
fi
