package parameter

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/fivenines/fivenines/model"
)

// Result folders are laid out by this text's hash, so it must never change.
func TestCanonicalTextOfTheDefault(t *testing.T) {
	const want = "harq=cc access=oma load=8 rate=1 users=40 blocks=10 retransmissions=2 target_bler=1e-05 " +
		"min_distance=20 max_distance=120 placement=random pathloss_exponent=2 noise_dbm=-129.1"
	if got := Canonical(model.Default()); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestEveryFieldSurvivesTheRoundTrip(t *testing.T) {
	s := model.Scenario{
		HARQ: model.FiniteIR, Access: model.RCNOMA, Load: 0.1 + 0.2, Rate: 1.5, Users: 2, Blocks: 3, Retransmissions: 1,
		TargetBLER: 1e-7, FadeDrop: 3e-9, Symbols: 64, MinDistance: 1, MaxDistance: 7, Placement: model.Explicit,
		Distances: []float64{2.5, 10.0 / 3}, PathlossExponent: 3.7, NoiseDBm: -100,
	}
	if got, err := Parse(Canonical(s)); err != nil || !reflect.DeepEqual(got, s) {
		t.Errorf("got %+v, %v", got, err)
	}
	if fields := reflect.TypeOf(s).NumField(); fields != len(All)+1 { // Classes holds parameters, and is none
		t.Errorf("a scenario has %d fields, but %d parameters are listed", fields, len(All))
	}
}

func TestIdentityIgnoresWhatHasNoEffect(t *testing.T) {
	a, b := model.Default(), model.Default()
	a.Load, b.Load, b.Symbols = 0, math.Copysign(0, -1), 99
	if ID(a) != ID(b) {
		t.Error("the same point has two identities")
	}
	if a.HARQ, b.HARQ = model.FiniteIR, model.FiniteIR; ID(a) == ID(b) {
		t.Error("two blocklengths share an identity")
	}
}

func TestParseRefusesAllButCanonicalText(t *testing.T) {
	good := Canonical(model.Default())
	for _, text := range []string{
		"", "load=8", good + " colour=red", strings.Replace(good, "load=8", "load=8.0", 1),
		strings.Replace(good, "load=8", "load=x", 1), strings.Replace(good, "users=40", "users=1e+30", 1),
	} {
		if _, err := Parse(text); err == nil {
			t.Errorf("accepted %q", text)
		}
	}
}
