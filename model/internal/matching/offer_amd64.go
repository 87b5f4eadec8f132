package matching

import "golang.org/x/sys/cpu"

var hasVectors = cpu.X86.HasAVX512F

// offerVectors is offerPlainly in AVX-512, bit for bit. The row is not empty.
//
//go:noescape
func offerVectors(q *queue, u int32, dual float64, row []float64) event
