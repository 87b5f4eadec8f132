//go:build validate

package paper

import (
	"math"
	"testing"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/decode"
)

func TestValidatePhasesAgainstBruteForce(t *testing.T) {
	lowRate := noma(decode.Chase, false, 40, 10, 18, 1e-5)
	lowRate.Cell.Links[0].Rate, lowRate.Cell.Links[0].Residual = 1, portable.Expm1(math.Ln2)
	for _, config := range []testCell{
		noma(decode.Chase, false, 40, 10, 14, 1e-5), noma(decode.Chase, true, 40, 10, 8, 1e-5), noma(decode.Incremental, false, 40, 10, 18, 1e-5), lowRate,
	} {
		auditPhases(t, config, 100)
	}
}
