package cell

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/random"
)

// Where the loss depends on a user's path loss, it can come almost wholly from
// one user in thousands. A second layout with one such outlier finds that user.
const (
	// deepestShadow is in standard deviations. One user in 1e19 lies beyond it.
	deepestShadow = 9
	// edgeOctaves bring an outlier within a thousandth of the cell's edge.
	edgeOctaves random.Octaves = 10
)

// MakeOutlier moves a random user into deep shadow and, half of the time, towards
// the edge, as far as the layout leaves those to chance.
func (u *Users) MakeOutlier(stream *random.Stream) {
	user := stream.Below(uint64(len(u.Zone)))
	if u.layout.ShadowingDB > 0 {
		u.shadow[user] = float64(deepestShadow * stream.Uniform())
	}
	if u.scattered() && stream.Uniform() < 0.5 {
		u.quantile[user] = 1 - edgeOctaves.At(stream.Uniform())
	}
	u.place(int(user))
}

// OutlierShare is the weight of this layout, if one layout is drawn naturally and one
// with an outlier: its natural probability over the sum of both.
func (u *Users) OutlierShare() float64 {
	const root2Pi = math.Sqrt2 * math.SqrtPi
	likelihood := 0.0
	for user, shadow := range u.shadow {
		ratio := 1.0
		if u.layout.ShadowingDB > 0 {
			if shadow <= 0 || shadow > deepestShadow {
				continue
			}
			ratio = float64(root2Pi / deepestShadow * portable.Exp(float64(shadow*shadow/2)))
		}
		if u.scattered() {
			ratio *= (1 + edgeOctaves.Density(1-u.quantile[user])) / 2
		}
		likelihood += float64(ratio)
	}
	return 1 / (1 + likelihood/float64(len(u.shadow)))
}
