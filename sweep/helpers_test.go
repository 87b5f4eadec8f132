package sweep

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fivenines/fivenines/model"
)

func mustLoad(t testing.TB, source string, variables ...string) *Campaign {
	t.Helper()
	c, err := Load("test.hcl", []byte(source), withVariables(variables...))
	if err != nil {
		t.Fatalf("%.300s\n%v", source, err)
	}
	return c
}

// withVariables takes settings of the form name=value.
func withVariables(settings ...string) Options {
	o := Options{Variables: map[string]string{}}
	for _, setting := range settings {
		name, value, _ := strings.Cut(setting, "=")
		o.Variables[name] = value
	}
	return o
}

// inSweep makes a file of one sweep, whose given lines start at line 2.
func inSweep(lines ...string) string {
	return "sweep \"s\" {\n" + strings.Join(lines, "\n") + "\n}\n"
}

// inBlock makes a file of one sweep with one block, whose given lines start at line 3.
func inBlock(kind string, lines ...string) string {
	return inSweep(kind + " {\n" + strings.Join(lines, "\n") + "\n}")
}

func sweepOf(t testing.TB, lines ...string) Sweep {
	t.Helper()
	return mustLoad(t, inSweep(lines...)).Sweeps[0]
}

// column prints one field of each of a sweep's points.
func column[T any](s Sweep, field func(model.Scenario) T) string {
	var values []T
	for _, p := range s.Points {
		values = append(values, field(p.Scenario))
	}
	return fmt.Sprint(values)
}

func loadOf(s model.Scenario) float64 { return s.Load }

// refusals returns the messages of a file's problems, each after its line
// number: "3: unknown parameter …".
func refusals(t testing.TB, source string, variables ...string) (messages []string) {
	t.Helper()
	_, err := Load("test.hcl", []byte(source), withVariables(variables...))
	if err == nil {
		t.Errorf("no error for:\n%.300s", source)
		return nil
	}
	for line := range strings.SplitSeq(err.Error(), "\n") {
		if message, ok := strings.CutPrefix(line, "test.hcl:"); ok {
			messages = append(messages, message)
		}
	}
	return messages
}

// fault is a file with one problem. Line 0 is the file as a whole.
type fault struct {
	source string
	line   int
	says   string
}

func checkFaults(t *testing.T, faults []fault) {
	t.Helper()
	for _, f := range faults {
		prefix := fmt.Sprintf("%d: ", f.line)
		if f.line == 0 {
			prefix = " "
		}
		got := refusals(t, f.source)
		if len(got) != 1 || !strings.HasPrefix(got[0], prefix) || !strings.Contains(got[0], f.says) {
			t.Errorf("%s\nwant one problem, on line %d, that says %q; got:\n%s", f.source, f.line, f.says, strings.Join(got, "\n"))
		}
	}
}
