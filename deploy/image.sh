#!/bin/sh
# Builds the container image from this checkout, without pulling anything.
# Usage: deploy/image.sh [TAG]
set -eu

deploy=$(cd "$(dirname "$0")" && pwd)
context=$(mktemp -d)
trap 'rm -rf "$context"' EXIT

if [ -n "${FIVENINES_BINARY:-}" ]; then
	cp "$FIVENINES_BINARY" "$context/fivenines"
else
	(cd "$deploy/.." && CGO_ENABLED=0 GOOS=linux go build -trimpath -o "$context/fivenines" ./cmd/fivenines)
fi
chmod 755 "$context/fivenines"
mkdir "$context/empty"
cp "$deploy/Dockerfile" "$context"
docker build --quiet --force-rm --tag "${1:-fivenines}" "$context"
