package sample

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
)

// Marsaglia and Tsang's ziggurat of 256 layers: the edge of its base, and each layer's area.
const (
	zigguratEdge = 3.6541528853610088
	zigguratArea = 0.004928673233974655
)

func bell(x float64) float64 { return portable.Exp(float64(-0.5 * x * x)) }

// zigguratWidths fall from the base layer's, which stands for the tail too, to 0.
var zigguratWidths = func() (widths [257]float64) {
	widths[0], widths[1] = zigguratArea/bell(zigguratEdge), zigguratEdge
	for i := 1; i < 255; i++ {
		widths[i+1] = math.Sqrt(-2 * portable.Log(zigguratArea/widths[i]+bell(widths[i])))
	}
	return widths
}()

// quickNormal returns a standard normal number. It is several times as fast as [Stream.Normal],
// whose numbers stored shards rest on.
func (s *Stream) quickNormal() float64 {
	for {
		draw := s.Uint64()
		layer := draw & 255
		x := float64(float64(float64(int64(draw)>>11|1)*0x1p-52) * zigguratWidths[layer])
		if math.Abs(x) < zigguratWidths[layer+1] {
			return x
		}
		if layer == 0 {
			return math.Copysign(s.normalTail(), x)
		}
		low, high := bell(zigguratWidths[layer]), bell(zigguratWidths[layer+1])
		if low+float64(s.Uniform()*(high-low)) < bell(x) {
			return x
		}
	}
}

func (s *Stream) normalTail() float64 {
	for {
		x := -portable.Log(s.Uniform()) / zigguratEdge
		if -2*portable.Log(s.Uniform()) > x*x {
			return zigguratEdge + x
		}
	}
}
