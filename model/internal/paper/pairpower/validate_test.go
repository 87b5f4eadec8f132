//go:build validate

package pairpower

import "testing"

func TestValidatePairsAgainstBruteForce(t *testing.T) { checkAgainstBruteForce(t, 10_000) }

func TestValidateFrontierAgainstScan(t *testing.T) { checkAgainstScan(t, 400_000) }
