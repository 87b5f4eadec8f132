package formula

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomTest(rng *rand.Rand, depth int) *Node {
	switch choice := rng.IntN(6); {
	case depth > 0 && choice == 0:
		return Apply("not", randomTest(rng, depth-1))
	case depth > 0 && choice == 1:
		return Apply("if", randomTest(rng, depth-1), randomTest(rng, depth-1), &Node{Number: float64(rng.IntN(2))})
	}
	return Apply([]string{"lt", "le", "eq"}[rng.IntN(3)], randomNumber(rng, depth-1), randomNumber(rng, depth-1))
}

func randomNumber(rng *rand.Rand, depth int) *Node {
	if depth <= 0 {
		return []*Node{{Name: "distance"}, {Name: "random"}, {Name: "round"}, {Number: float64(rng.IntN(7) - 3)}}[rng.IntN(4)]
	}
	names := slices.Sorted(maps.Keys(operations))
	switch name := names[rng.IntN(len(names))]; {
	case name == "if":
		return Apply(name, randomTest(rng, depth-1), randomNumber(rng, depth-1), randomNumber(rng, depth-1))
	case name == "not" || name == "lt" || name == "le" || name == "eq":
		return randomNumber(rng, depth-1)
	case operations[name].operands == 1:
		return Apply(name, randomNumber(rng, depth-1))
	default:
		return Apply(name, randomNumber(rng, depth-1), randomNumber(rng, depth-1))
	}
}

func TestRangesHoldEveryValueAndGaugesKnowEachTest(t *testing.T) {
	const rows = 40
	rng, bounded := rand.New(rand.NewPCG(1, 1)), 0
	c := Case{Distance: {-2.5, 4}, Random: {0.25, 1}, Round: {2, 2}}
	for range 5000 {
		number, test, m := randomNumber(rng, 3), randomTest(rng, 3), NewMachine()
		value, outcome := m.Add(number), m.Add(test)
		gauge := NewGauge(m, Condition{{test, true}})
		m.Resize(rows)
		for _, slot := range []int{Distance, Random, Round} {
			for row := range rows { // the ends too
				m.Register(slot)[row] = c[slot].Low + (c[slot].High-c[slot].Low)*min(max(1.2*rng.Float64()-0.1, 0), 1)
			}
		}
		m.Run()
		r := number.Range(&c)
		if r != Anything {
			bounded++
		}
		for row, x := range m.Register(value) {
			if x < r.Low || x > r.High {
				t.Fatalf("%s is %g, outside %v", number, x, r)
			}
			holds := m.Register(outcome)[row]
			if !math.IsNaN(holds) && (gauge.Distance(row, 0) == 0) != (holds == 1) || holds == 1 && !(Condition{{test, true}}).Possible([]Case{c}) {
				t.Fatalf("%s is %g at the distance %g", test, holds, gauge.Distance(row, 0))
			}
		}
	}
	if bounded < 3500 {
		t.Errorf("only %d formulas were bounded", bounded)
	}
}

func TestConditionsAreTheWaysThatAPacketCanTake(t *testing.T) {
	cases := []Case{{Distance: {20, 120}, Random: {1e-300, 0.999}}}
	for text, want := range map[string]int{
		"send:lt(5,distance)":     0,
		"send:lt(20.05,distance)": 1,
		"target:if(lt(distance,50),if(lt(distance,200),0.1,0.2),0.3)": 2,
		"power_dbm:min(0,mul(1e+09,sub(random,1e-07)))":               2,
		"power_dbm:floor(add(0.01,random))":                           2,
	} {
		p, err := Parse(text)
		if got := p.Conditions(cases); err != nil || len(got) != want {
			t.Errorf("%s has the conditions %v, want %d; %v", text, got, want, err)
		}
	}
}
