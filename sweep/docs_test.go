package sweep

import (
	"os"
	"slices"
	"strings"
	"testing"
)

func TestReferenceNamesEveryParameterAndMetric(t *testing.T) {
	reference, err := os.ReadFile("../docs/sweeps.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range slices.Concat(parameterNames, metricNames) {
		if !strings.Contains(string(reference), "`"+name+"`") {
			t.Errorf("docs/sweeps.md does not name %s", name)
		}
	}
}
