package acceptance

import (
	"os"
	"os/exec"
	"regexp"
	"testing"
)

// A fused multiply-add changes a result in a small share of cases, which a
// comparison of outputs can miss. The compiler's listing shows every one. arm64
// is where it fuses most eagerly.
func TestNothingThatDecidesBytesIsFused(t *testing.T) {
	build := exec.Command("go", "build", "-trimpath", "-gcflags=-S", "./model/...", "./internal/portable", "./internal/shard", "./internal/estimate")
	build.Dir, build.Env = "..", append(os.Environ(), "GOARCH=arm64", "CGO_ENABLED=0")
	listing, err := build.CombinedOutput()
	if err != nil || !regexp.MustCompile(`\tFMULD\t`).Match(listing) {
		t.Fatalf("no listing: %v\n%.2000s", err, listing)
	}
	for _, fused := range regexp.MustCompile(`/fivenines/(\S+)\)\tFN?M(?:ADD|SUB)[DS]\t`).FindAllSubmatch(listing, -1) {
		t.Errorf("%s: wrap the product in float64()", fused[1])
	}
}
