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

var zigguratHeights = func() (heights [257]float64) {
	for layer, width := range zigguratWidths {
		heights[layer] = bell(width)
	}
	return heights
}()

// quickNormal returns a standard normal number. It is several times as fast as [Stream.Normal],
// whose numbers stored shards rest on.
func (s *Stream) quickNormal() float64 { return s.normalFrom(s.Uint64()) }

// inLayer returns the point of the ziggurat that a draw names, and whether it is surely under the bell.
func inLayer(draw uint64) (x float64, under bool) {
	layer := draw & 255
	x = float64(float64(float64(int64(draw)>>11|1)*0x1p-52) * zigguratWidths[layer])
	return x, math.Abs(x) < zigguratWidths[layer+1]
}

// normalFrom begins with that draw, and takes any others that it needs from the stream.
func (s *Stream) normalFrom(draw uint64) float64 {
	for ; ; draw = s.Uint64() {
		x, under := inLayer(draw)
		if under {
			return x
		}
		layer := draw & 255
		if layer == 0 {
			return math.Copysign(s.normalBeyond(zigguratEdge), x)
		}
		low, high := zigguratHeights[layer], zigguratHeights[layer+1]
		if low+float64(s.Uniform()*(high-low)) < bell(x) {
			return x
		}
	}
}

// normalBeyond draws from the upper tail by Marsaglia's method, which is slow for an edge near 0.
func (s *Stream) normalBeyond(edge float64) float64 {
	for {
		x := -portable.Log(s.Uniform()) / edge
		if -2*portable.Log(s.Uniform()) > x*x {
			return edge + x
		}
	}
}

// normalStream makes standard normal numbers ahead, a block at a time.
type normalStream struct {
	lanes
	spare   Stream // for the one draw in a hundred that is not enough
	draws   [blockLength]uint64
	numbers [2 * blockLength]float64
	next    int
}

func (n *normalStream) restart(seed, replication, purpose uint64) {
	n.lanes.restart(seed, replication, purpose)
	n.spare.Restart(seed, replication, purpose+1)
	n.next = len(n.numbers)
}

// take returns at most a block of numbers, which are valid until the next call.
func (n *normalStream) take(count int) []float64 {
	if n.next+count > len(n.numbers) {
		n.refill()
	}
	n.next += count
	return n.numbers[n.next-count : n.next]
}

func (n *normalStream) refill() {
	n.next -= blockLength
	copy(n.numbers[n.next:blockLength], n.numbers[n.next+blockLength:])
	fresh := (*[blockLength]float64)(n.numbers[blockLength:])
	n.fill(&n.draws, fresh)
	for i, draw := range &n.draws {
		x, under := inLayer(draw)
		if !under {
			x = n.spare.normalFrom(draw)
		}
		fresh[i] = x
	}
}
