package formula

import (
	"math"
	"strings"
	"testing"
)

var examples = []string{
	"priority:round;power_dbm:add(add(-116,mul(0.8,pathloss_db)),mul(3,attempts))",
	"send:lt(random,0.5);target:if(eq(0,rounds_left),error_budget,0.1)",
	"pair_cost:neg(pow(sub(a.snr_db,b.snr_db),queued))",
}

func evaluate(n *Node, input float64) float64 {
	m := NewMachine()
	result := m.Add(n)
	m.Resize(3)
	for slot := range 2 * PacketVariableCount {
		m.Register(slot)[2] = input
	}
	m.Run()
	return m.Register(result)[2]
}

// FuzzParse holds that whatever a task may carry either is refused or runs.
func FuzzParse(f *testing.F) {
	for _, text := range examples {
		for cut := range len(text) {
			f.Add(text[:cut] + text[min(cut+1+cut%3, len(text)):])
		}
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		program, err := Parse(text)
		if err != nil {
			return
		}
		if program.String() != text {
			t.Errorf("%q reads back as %q", text, program)
		}
		for _, n := range program {
			if n != nil {
				evaluate(n, 2)
				n.Readable()
			}
		}
	})
}

func TestParseRefusesAllButTheOneText(t *testing.T) {
	for _, text := range examples {
		if _, err := Parse(text); err != nil {
			t.Errorf("%s: %v", text, err)
		}
	}
	for _, text := range []string{
		"", "target:NaN", "target:0.10", "target:add(round,1)", "target:a.round", "target:snr_db", "pair_cost:round", "target:add(1)",
		"target:1;power_dbm:1", "target:1;send:1", "target:" + strings.Repeat("neg(", 1e5) + "1" + strings.Repeat(")", 1e5),
	} {
		if _, err := Parse(text); err == nil {
			t.Errorf("%.40q was accepted", text)
		}
	}
}

func TestNaNSpreadsExceptFromABranchNotTaken(t *testing.T) {
	for text, spreads := range map[string]bool{
		"if(lt(sqrt(round),1),2,3)": true, "max(1,sqrt(round))": true, "pow(sqrt(round),0)": true, "exp(log(round))": true,
		"if(lt(round,0),2,sqrt(round))": false,
	} {
		program, err := Parse("priority:" + text)
		if err != nil {
			t.Fatal(err)
		}
		if got := evaluate(program[Priority], -1); math.IsNaN(got) != spreads {
			t.Errorf("%s gives %g", text, got)
		}
	}
}
