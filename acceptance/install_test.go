package acceptance

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

const module = "github.com/fivenines/fivenines"

// mustServeANewcomer runs the README's first two commands in an empty folder.
func mustServeANewcomer(t *testing.T, p program) {
	t.Helper()
	dir := t.TempDir()
	p.run(t, dir, "init")
	if output := p.run(t, dir, "run"); !strings.Contains(output, "±") {
		t.Errorf("run printed no interval:\n%s", output)
	}
	for _, file := range []string{"results.parquet", "report.html", "figures/*.png"} {
		matches(t, dir, "results", "*", file)
	}
}

// The two installs see the last commit, as a user would, not the working tree.

func TestGoInstallFromAClone(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	tool(need(t, "git", "git")).run(t, dir, "clone", checkout, "clone")
	tool("go", "GOBIN="+dir).run(t, filepath.Join(dir, "clone"), "install", "./cmd/fivenines")
	mustServeANewcomer(t, tool(filepath.Join(dir, "fivenines")))
}

func TestGoInstallByModulePath(t *testing.T) {
	t.Parallel()
	const version = "v0.0.1"
	fivenines(t) // fills the module cache, which then stands in for the proxy
	dir := t.TempDir()
	bare := filepath.Join(dir, "fivenines.git")
	git := tool(need(t, "git", "git"))
	git.run(t, dir, "clone", "--bare", "--no-tags", checkout, bare)
	git.run(t, bare, "tag", version, "HEAD")
	downloads := filepath.Join(strings.TrimSpace(tool("go").run(t, dir, "env", "GOMODCACHE")), "cache", "download")
	tool("go",
		"GIT_ALLOW_PROTOCOL=file", "GIT_CONFIG_COUNT=1",
		"GIT_CONFIG_KEY_0=url.file://"+bare+".insteadOf", "GIT_CONFIG_VALUE_0=https://"+module,
		"GOPRIVATE="+module, "GONOPROXY="+module, "GOSUMDB=off", "GOPROXY=file://"+downloads,
		"GOMODCACHE="+filepath.Join(dir, "modules"), // the made-up version must not outlive the test
		"GOBIN="+dir,
	).run(t, dir, "install", "-modcacherw", module+"/cmd/fivenines@latest")

	installed := tool(filepath.Join(dir, "fivenines"))
	if got := installed.run(t, dir, "--version"); !strings.Contains(got, version) {
		t.Errorf("--version says %s", got)
	}
	mustServeANewcomer(t, installed)
}

const release = "v0.0.2"

var distOnce = sync.OnceValues(func() (string, error) {
	dir := filepath.Join(scratch, "dist")
	_, err := tool("make", "DIST_DIR="+dir, "DIST_PLATFORMS=linux/amd64 linux/arm64", "VERSION="+release).try(checkout, "dist")
	return dir, err
})

// released unpacks the Linux archive of an architecture.
func released(t *testing.T, arch string) program {
	t.Helper()
	var emulator []string
	if arch == "arm64" {
		emulator = []string{need(t, "qemu-aarch64-static", "qemu-user-static")}
	}
	need(t, "make", "make")
	dist, err := distOnce()
	check(t, err)
	archive := filepath.Base(matches(t, dist, "*_linux_"+arch+".tar.gz")[0])
	if sums := tool("sha256sum", "LC_ALL=C").run(t, dist, "--check", "checksums.txt"); !strings.Contains(sums, archive+": OK") {
		t.Fatalf("checksums.txt does not cover %s:\n%s", archive, sums)
	}
	dir := t.TempDir()
	tool("tar").run(t, dir, "-xzf", filepath.Join(dist, archive))
	if notices := string(read(t, matches(t, dir, "*", "THIRD_PARTY_NOTICES.txt")[0])); !strings.Contains(notices, "nats-server") || !strings.Contains(notices, "Mozilla Public License") {
		t.Fatalf("the archive lacks its dependencies' notices:\n%.500s", notices)
	}
	return program{words: append(emulator, matches(t, dir, "*", "fivenines")[0])}
}

func TestTheLinuxArchives(t *testing.T) {
	t.Parallel()
	for _, arch := range []string{"amd64", "arm64"} {
		t.Run(arch, func(t *testing.T) {
			t.Parallel()
			p := released(t, arch)
			if got := p.run(t, os.TempDir(), "--version"); !strings.Contains(got, release) {
				t.Errorf("--version says %s", got)
			}
			mustServeANewcomer(t, p)
		})
	}
}
