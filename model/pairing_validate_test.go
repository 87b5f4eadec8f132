//go:build validate

package model

import "testing"

func TestValidatePhasesAgainstBruteForce(t *testing.T) {
	lowRate := scenarioOf(CC, PCNOMA, 18)
	lowRate.Rate = 1
	for _, s := range []Scenario{scenarioOf(CC, PCNOMA, 14), scenarioOf(CC, RCNOMA, 8), scenarioOf(IR, PCNOMA, 18), lowRate} {
		auditPhases(t, s, 100)
	}
}
