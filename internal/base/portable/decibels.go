package portable

import "math"

// NepersPerDB is the natural logarithm of one decibel.
const NepersPerDB = math.Ln10 / 10

// DBPerNeper turns a natural logarithm into decibels.
const DBPerNeper = 1 / NepersPerDB

// FromDecibels returns the ratio of that many dB, or the milliwatts of that many dBm.
func FromDecibels(dB float64) float64 { return Exp(float64(dB * NepersPerDB)) }
