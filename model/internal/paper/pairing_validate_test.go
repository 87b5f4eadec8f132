//go:build validate

package paper

import (
	"math"
	"testing"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/cell"
)

func TestValidatePhasesAgainstBruteForce(t *testing.T) {
	lowRate := noma(cell.Chase, false, 40, 10, 18, 1e-5)
	lowRate.Rate, lowRate.Cell.Residual = 1, portable.Expm1(math.Ln2)
	for _, config := range []Config{
		noma(cell.Chase, false, 40, 10, 14, 1e-5), noma(cell.Chase, true, 40, 10, 8, 1e-5), noma(cell.Incremental, false, 40, 10, 18, 1e-5), lowRate,
	} {
		auditPhases(t, config, 100)
	}
}
