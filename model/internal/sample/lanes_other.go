//go:build !amd64

package sample

func (l *lanes) fill(draws *[blockLength]uint64, units *[blockLength]float64) {
	l.fillPortably(draws, units)
}
