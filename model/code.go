package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/base/memo"
	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/curve"
)

// Code is a channel code's block error rate against the SINR, on a channel with no fading:
// either rows, or the normal approximation for a block of Symbols. It must not change once it is in use.
type Code struct {
	Name string // only labels results
	// SNRDB rises. BLER is positive, never rises, and falls somewhere: see [NewCode].
	SNRDB, BLER []float64
	Symbols     int
	Floor       float64 // the error rate that no SINR removes
}

// NewCode puts the rows of a measured curve in order. It leaves out those with a bler of 0, which
// saw no errors. It raises a row that lies under one of the same or a higher SINR, and returns
// the SINRs of those.
func NewCode(snrDB, bler []float64) (code *Code, raised []float64) {
	var rows [][2]float64
	for i := range min(len(snrDB), len(bler)) {
		if bler[i] != 0 {
			rows = append(rows, [2]float64{snrDB[i], bler[i]})
		}
	}
	slices.SortFunc(rows, func(a, b [2]float64) int { return cmp.Or(cmp.Compare(b[0], a[0]), cmp.Compare(b[1], a[1])) })
	code = &Code{}
	highest := math.Inf(-1)
	for i, row := range rows {
		if row[1] < highest {
			raised = append(raised, row[0])
		}
		if highest = max(highest, row[1]); i == 0 || row[0] != rows[i-1][0] {
			code.SNRDB, code.BLER = append(code.SNRDB, row[0]), append(code.BLER, highest)
		}
	}
	slices.Reverse(code.SNRDB)
	slices.Reverse(code.BLER)
	slices.Reverse(raised)
	return code, slices.Compact(raised)
}

// Validate says what is wrong with a code, in words that follow its name.
func (c *Code) Validate() error {
	const mostRows, mostDB = 200, 100
	switch rows := len(c.SNRDB); {
	case !(c.Floor >= 0 && c.Floor < 1):
		return fmt.Errorf("needs a floor from 0 to under 1, not %g", c.Floor)
	case c.Symbols != 0 && rows+len(c.BLER) > 0:
		return errors.New("has symbols or a curve, not both")
	case c.Symbols != 0 && (c.Symbols < minSymbols || c.Symbols > maxSymbols):
		return fmt.Errorf("needs symbols from %d to %d, not %d", minSymbols, maxSymbols, c.Symbols)
	case c.Symbols != 0:
		return nil
	case rows != len(c.BLER) || rows < 2 || rows > mostRows:
		return fmt.Errorf("needs symbols, or from 2 to %d rows of snr_db with a bler above 0", mostRows)
	}
	for i, dB := range c.SNRDB {
		if !(math.Abs(dB) <= mostDB) || i > 0 && dB <= c.SNRDB[i-1] {
			return fmt.Errorf("needs an snr_db that rises within ±%d dB, and has %g", mostDB, dB)
		}
		if rate := c.BLER[i]; !(rate >= 1e-100 && rate <= 1) || i > 0 && rate > c.BLER[i-1] {
			return fmt.Errorf("needs a bler that falls from at most 1 towards 0, and has %g; write 5%% as 0.05", rate)
		}
	}
	if c.BLER[0] == c.BLER[len(c.BLER)-1] {
		return errors.New("needs a bler that falls somewhere as snr_db rises; check that the two are not swapped")
	}
	return nil
}

var curves = memo.New[string, *curve.Curve](64)

// curve is nil for a scenario with no code.
func (s Scenario) curve() *curve.Curve {
	c := s.Code
	if c == nil {
		return nil
	}
	if c.Symbols > 0 {
		return curves.Get(fmt.Sprint(c.Symbols, s.Rate, c.Floor), func() (*curve.Curve, bool) { return curve.Normal(c.Symbols, s.Rate, c.Floor), true })
	}
	return curves.Get(fmt.Sprint(c.SNRDB, c.BLER, c.Floor), func() (*curve.Curve, bool) {
		return curve.FromRows(slices.Clone(c.SNRDB), c.BLER, c.Floor), true
	})
}

// plannedRate is log₂(1 + γ): the rate, or under a code that of the SINR at which it has a tenth
// of the target. It is +Inf where its floor leaves no such SINR.
func (s Scenario) plannedRate() float64 {
	if s.Code == nil {
		return s.Rate
	}
	if gamma := s.curve().Exactly(s.TargetBLER / 10); gamma < curve.Never {
		return portable.Log1p(gamma) / math.Ln2
	}
	return math.Inf(1)
}

// Threshold is γ, the SINR that a policy plans for in a valid scenario without classes. It is +Inf if there is none.
func (s Scenario) Threshold() float64 {
	return portable.Expm1(float64(s.plannedRate() * math.Ln2))
}

func (s Scenario) validateCode(f *faults) {
	if s.Code == nil {
		return
	}
	if err := s.Code.Validate(); err != nil {
		f.add("code", "%v", err)
	} else if s.HARQ == FiniteIR {
		f.add("code", "cannot be combined with harq = \"finite_ir\", which has a code of its own; use \"ir\" with a code of symbols")
	}
	if len(*f) > 0 || !s.Policy.needsThreshold(s.Access) {
		return
	}
	switch rate := s.plannedRate(); {
	case math.IsInf(rate, 1):
		f.add("code", "never gets down to a tenth of target_bler (%g), which the policy plans for: its floor is %g. Raise target_bler, or use a policy with priority and power_dbm",
			s.TargetBLER, s.Code.Floor)
	case s.HARQ == IR && (rate < minRate || rate > maxRate):
		f.add("code", "needs %.3g dB for a tenth of target_bler (%g), and with harq = \"ir\" the policy plans for −21 to 24 dB. Change target_bler, or use a policy with priority and power_dbm",
			portable.DBPerNeper*portable.Log(s.Threshold()), s.TargetBLER)
	}
}
