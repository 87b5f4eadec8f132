#!/bin/sh
# Builds the release archives and their checksums. Each archive holds the binary
# and the committed manual.
#
#   DIST_PLATFORMS  for example "linux/amd64 linux/arm64" (default: all six)
#   DIST_DIR        where the archives go (default: dist)
#   VERSION         the release's name (default: from git describe)
set -eu
cd "$(dirname "$0")/.."

platforms=${DIST_PLATFORMS:-linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64}
out=${DIST_DIR:-dist}
version=${VERSION:-$(git describe --tags --always --dirty)}
manual=$(git ls-tree --name-only HEAD README.md LICENSE docs)
stamp="$(go list -m)/internal/base/build.version=$version"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$out"

archives=
for platform in $platforms; do
	os=${platform%/*} arch=${platform#*/}
	name=fivenines_${version}_${os}_${arch}
	binary=$work/fivenines archive=$name.tar.gz
	if [ "$os" = windows ]; then
		binary=$binary.exe archive=$name.zip
	fi
	# .ci/run and acceptance/ use the same settings, to share the build cache.
	CGO_ENABLED=0 GOOS=$os GOARCH=$arch GOAMD64=v1 \
		go build -trimpath -ldflags "-s -w -X $stamp" -o "$binary" ./cmd/fivenines
	# git writes both formats, and the same way on every system.
	# shellcheck disable=SC2086 # a list of names without spaces
	git -c tar.umask=022 archive --prefix="$name/" --add-file="$binary" -o "$out/$archive" HEAD $manual
	archives="$archives $archive"
	echo "$out/$archive"
done

sha256="shasum -a 256"
if command -v sha256sum >/dev/null; then
	sha256=sha256sum
fi
# shellcheck disable=SC2086 # as above
(cd "$out" && $sha256 $archives >checksums.txt)
echo "$out/checksums.txt"
