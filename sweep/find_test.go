package sweep

import (
	"math"
	"testing"
)

// search makes the lines of a sweep, in which find has lines 3 to 6.
func search(goal, between string, more ...string) []string {
	return append([]string{"require { packet_loss = 1e-4 }", "find {", goal, "between = " + between, "}"}, more...)
}

func TestProbesAreOrdinaryPoints(t *testing.T) {
	const finite = `scenario { harq = "finite_ir" }`
	for _, c := range []struct {
		lines []string
		value float64
		same  []string
	}{
		{search(`largest = "load"`, "[2, 20]"), 7.25, []string{"scenario { load = 7.25 }"}},
		{search(`smallest = "blocks"`, "[2, 20]"), 7, []string{"scenario { blocks = 7 }"}},
		{search(`largest = "users"`, "[10, 90]"), 30, []string{"scenario { users = 30 }"}},
		{
			search(`largest = "users"`, "[3, 90]", "scenario { activation = 0.07 }"), 30,
			[]string{"scenario { users = 30 }", "scenario { load = 2.1 }"},
		},
		{search(`largest = "target_bler"`, "[1e-6, 1e-2]"), 3e-5, []string{"scenario { target_bler = 3e-5 }"}},
		{search(`largest = "target_bler"`, "[1e-6, 1e-2]", finite), 3e-5, []string{finite, "scenario { target_bler = 3e-5 }"}},
		{
			search(`largest = "target_bler"`, "[1e-6, 1e-2]", finite, "scenario { fade_drop = 1e-7 }"), 3e-5,
			[]string{finite, "scenario { target_bler = 3e-5 }", "scenario { fade_drop = 1e-7 }"},
		},
	} {
		s := sweepOf(t, c.lines...)
		got, err := s.Probe(s.Points[0], c.value)
		if err != nil {
			t.Fatal(err)
		}
		checkEqual(t, c.lines[2], got, sweepOf(t, c.same...).Points[0])
		low, _ := s.Probe(got, s.Find.Low)
		checkEqual(t, "the sweep's point is at the low end", low, s.Points[0])
	}
}

func TestProbeRefusesInvalidValues(t *testing.T) {
	s := sweepOf(t, search(`smallest = "blocks"`, "[2, 20]")...)
	for _, value := range []float64{0, 2.5, 1e30, math.NaN()} {
		if _, err := s.Probe(s.Points[0], value); err == nil {
			t.Errorf("blocks = %g was accepted", value)
		}
	}
	plain := sweepOf(t)
	if _, err := plain.Probe(plain.Points[0], 1); err == nil {
		t.Error("a sweep without find was probed")
	}
}

func TestDefaultTolerance(t *testing.T) {
	checkEqual(t, "real", sweepOf(t, search(`largest = "rate"`, "[0.1, 0.8]")...).Find,
		&Find{Parameter: "rate", Largest: true, Low: 0.1, High: 0.8, Tolerance: 0.007})
	checkEqual(t, "whole", sweepOf(t, search(`smallest = "blocks"`, "[1, 300]")...).Find,
		&Find{Parameter: "blocks", Integer: true, Low: 1, High: 300, Tolerance: 1})
}

func TestFaultyFind(t *testing.T) {
	file := func(goal, between string, more ...string) string { return inSweep(search(goal, between, more...)...) }
	const load = `largest = "load"`
	checkFaults(t, []fault{
		{inBlock("find", load, "between = [2, 20]"), 2, "needs a requirement"},
		{file("", "[2, 20]"), 3, "needs a parameter and a range"},
		{file(load+"\nsmallest = \"rate\"", "[2, 8]"), 5, "not both"},
		{file(`largest = "bN"`, "[2, 20]"), 4, `did you mean "load"?`},
		{file(`largest = load`, "[2, 20]"), 4, `write "load" in quotes`},
		{file(`largest = "harq"`, "[2, 20]"), 4, "not a number"},
		{file(`largest = "activation"`, "[0.1, 0.2]"), 4, `search for "load"`},
		{file(load, "[20, 2]"), 5, "lower comes first"},
		{file(load, "20"), 5, "two ends"},
		{file(load, "[2, 50]"), 5, "from 0 to users (40), not 50"},
		{file(load, "[-1, 5]"), 5, "not -1"},
		{file(load, "[2, 20]\ntolerance = 0"), 6, "above 0"},
		{file(`smallest = "blocks"`, "[2, 20.5]"), 5, "whole number"},
		{file(`smallest = "symbols"`, "[20, 200]"), 5, "no effect"},
		{file(load, "[2, 20]", "grid { load = [1, 2] }"), 4, "line 7 sets load"},
		{file(load, "[2, 20]", "scenario { activation = 0.1 }"), 4, "line 7 sets activation"},
		{file(`largest = "users"`, "[2, 20]", "scenario { distances = [30, 40] }", "scenario { load = 1 }"), 4, "line 7 sets distances"},
		{file(load, "[2, 20]", "exclude = load > blocks"), 7, "changes as the sweep searches for load"},
		{file(load, "[2, 20]", "scenario { rate = 10 * activation }"), 7, "changes as the sweep searches for load"},
	})
}
