package cell

import (
	"math"

	"github.com/fivenines/fivenines/model/internal/random"
)

// The near user of a pair is the cheaper to raise, so a far one pays for a forced pair
// only where far users outnumber the others. A second layout that crowds the far zone
// finds that.

// farZone returns the quantile at which the far zone begins, and the share of users
// that a crowd has beyond it.
func (u *Users) farZone() (from, crowded float64) {
	const deviations, most = 2.3, 0.9
	from = float64(Zones-1) / Zones
	if near, far, edge := u.layout.MinDistance, u.layout.MaxDistance, u.distanceAt(from); u.layout.Spread == Disc && near < far {
		from = (edge - near) * (edge + near) / ((far - near) * (far + near))
	}
	return from, min(1-from+float64(deviations*math.Sqrt(from*(1-from)/float64(len(u.quantile)))), most)
}

// Crowd draws scattered users anew, with more of them in the far zone.
func (u *Users) Crowd(stream *random.Stream) {
	from, crowded := u.farZone()
	for user := range u.quantile {
		if within := stream.Uniform(); stream.Uniform() < crowded {
			u.quantile[user] = from + float64(within*(1-from))
		} else {
			u.quantile[user] = float64(within * from)
		}
		u.place(user)
	}
}

// CrowdShare is [Users.OutlierShare] where the second layout is a crowd.
func (u *Users) CrowdShare() float64 {
	from, crowded := u.farZone()
	likelihood := 1.0
	for _, quantile := range u.quantile {
		if quantile >= from {
			likelihood *= crowded / (1 - from)
		} else {
			likelihood *= (1 - crowded) / from
		}
	}
	return 1 / (1 + float64(likelihood))
}

// Moments are the first two Legendre polynomials of the quantiles of scattered users,
// averaged over them. Over all layouts each has a mean of 0.
func (u *Users) Moments() (moments [2]float64) {
	n := float64(len(u.quantile))
	for _, quantile := range u.quantile {
		x := float64(2*quantile) - 1
		moments[0] += x / n
		moments[1] += (float64(1.5*x*x) - 0.5) / n
	}
	return moments
}
