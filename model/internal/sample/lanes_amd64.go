package sample

import "golang.org/x/sys/cpu"

var hasVectors = cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ

func (l *lanes) fill(draws *[blockLength]uint64, units *[blockLength]float64) {
	if hasVectors {
		fillVectors(l, &leap, draws, units)
	} else {
		l.fillPortably(draws, units)
	}
}

// fillVectors is fillPortably with AVX-512.
//
//go:noescape
func fillVectors(l *lanes, leap *[4]uint64, draws *[blockLength]uint64, units *[blockLength]float64)
