#!/bin/sh
# Builds the release archives and their checksums. Each archive holds the binary,
# the committed manual and the licence notices of all that the binary contains.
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

# notices prints the licence files of Go and of each module that a platform's binary links.
notices() {
	{
		echo "Go $(go env GOROOT)"
		GOOS=$1 GOARCH=$2 go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}}@{{.Version}} {{.Dir}}{{end}}{{end}}' ./cmd/fivenines | sort -u
	} | while read -r module dir; do
		depth=3 # some modules hold others' code or fonts
		[ "$module" != Go ] || depth=1
		find -L "$dir" -maxdepth $depth -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -name PATENTS \) ! -name '*.go' | sort |
			while read -r file; do
				printf '\n======== %s: %s\n\n' "$module" "${file#"$dir"/}"
				cat "$file"
			done
	done
}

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
	notices "$os" "$arch" >"$work/THIRD_PARTY_NOTICES.txt"
	# git writes both formats, and the same way on every system.
	# shellcheck disable=SC2086 # a list of names without spaces
	git -c tar.umask=022 archive --prefix="$name/" --add-file="$binary" --add-file="$work/THIRD_PARTY_NOTICES.txt" \
		-o "$out/$archive" HEAD $manual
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
