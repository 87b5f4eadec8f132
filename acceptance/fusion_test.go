package acceptance

import (
	"regexp"
	"strings"
	"testing"
)

// A fused multiply-add changes a result in a small share of cases, which a
// comparison of outputs can miss. The compiler's listing shows every one. arm64
// is where it fuses most eagerly. This test is not parallel, so that the arm64
// archive reuses what it compiles.
func TestNothingThatDecidesBytesIsFused(t *testing.T) {
	listing := tool("go", "GOARCH=arm64").run(t, checkout,
		"build", "-gcflags=-S", "./model/...", "./internal/base/portable", "./internal/point/...", "./internal/estimate")
	if !strings.Contains(listing, "\tFMULD\t") {
		t.Fatalf("no listing:\n%.2000s", listing)
	}
	for _, fused := range regexp.MustCompile(`/fivenines/(\S+)\)\tFN?M(?:ADD|SUB)[DS]\t`).FindAllStringSubmatch(listing, -1) {
		t.Errorf("%s: wrap the product in float64()", fused[1])
	}
}
