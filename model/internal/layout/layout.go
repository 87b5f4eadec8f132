// Package layout is where the users are.
package layout

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// Zones is the number of equal rings into which the distance range is cut.
const Zones = 3

// Spread is how users get their distances.
type Spread int

// The spreads.
const (
	Uniform Spread = iota // at random between the two distances
	Disc                  // at random over the ring's area
	Even
	Listed
	Measured // they have path losses, and no distances
)

// Config says how users are placed.
type Config struct {
	Users                    int
	Spread                   Spread
	MinDistance, MaxDistance float64
	Distances                []float64 // if Listed
	PathlossesDB             []float64 // if Measured

	PathlossExponent, Pathloss1mDB, ShadowingDB float64
}

// Users is where the users are.
type Users struct {
	Distance   []float64
	Pathloss   []float64 // as a factor, shadowing included
	PathlossDB []float64
	Zone       []uint16
	Class      []uint8
	Group      []uint16 // tells each zone of each class from the others

	// The means of the path loss over all layouts, in the cell and within each zone.
	MeanPathloss float64
	ZonePathloss [Zones]float64

	config Config
	edges  [Zones - 1]float64 // between the zones
	// classes each place their own part of these users, from the first on. There is none for a cell of one class.
	classes []*Users
	first   int
	// What was drawn for each user: the quantile of its distance, and its shadowing
	// in standard deviations.
	quantile, shadow []float64
	drawn            []float64 // the next quantiles
}

// New places the users. What is random in the layout needs [Users.Redraw].
func New(l Config) *Users {
	n := l.Users
	u := &Users{
		Distance: make([]float64, n), Pathloss: make([]float64, n), PathlossDB: make([]float64, n), Zone: make([]uint16, n),
		Class: make([]uint8, n), Group: make([]uint16, n), config: l, quantile: make([]float64, n), shadow: make([]float64, n), drawn: make([]float64, n),
	}
	for zone := range u.edges {
		u.edges[zone] = u.distanceAt(float64(zone+1) / Zones)
	}
	for user := range n {
		u.quantile[user] = (float64(user) + 0.5) / float64(n)
		u.place(user)
	}
	u.Fix()
	if u.scattered() {
		u.MeanPathloss = u.scatteredMean(0, 1)
		for zone := range u.ZonePathloss {
			u.ZonePathloss[zone] = u.scatteredMean(float64(zone)/Zones, float64(zone+1)/Zones)
		}
	}
	deviation := float64(l.ShadowingDB * portable.NepersPerDB)
	lognormalMean := portable.Exp(float64(deviation * deviation / 2))
	u.MeanPathloss *= lognormalMean
	for zone := range u.ZonePathloss {
		u.ZonePathloss[zone] *= lognormalMean
	}
	return u
}

func (u *Users) scattered() bool { return u.config.Spread == Uniform || u.config.Spread == Disc }

// Fix takes the means of the path loss from the users as they stand.
func (u *Users) Fix() {
	for _, class := range u.classes {
		class.Fix()
	}
	var members [Zones]float64
	u.MeanPathloss, u.ZonePathloss = 0, [Zones]float64{}
	for user, zone := range u.Zone {
		members[zone]++
		u.ZonePathloss[zone] += u.Pathloss[user]
		u.MeanPathloss += u.Pathloss[user] / float64(len(u.Zone))
	}
	for zone, n := range members {
		u.ZonePathloss[zone] /= max(n, 1)
	}
}

// Redraw draws anew what is random in the layout. All distances come first, so
// that shadowing does not move them.
func (u *Users) Redraw(s *sample.Sampler) {
	for _, class := range u.classes {
		class.Redraw(s)
	}
	if u.scattered() {
		s.Places(u.first, u.drawn)
		for user, quantile := range u.quantile[:len(u.drawn)] {
			if quantile == u.drawn[user] { // a search moves few users at a time
				continue
			}
			if u.quantile[user], u.Pathloss[user] = u.drawn[user], 0; u.config.ShadowingDB == 0 {
				u.place(user)
			}
		}
	}
	for user := 0; user < len(u.shadow) && u.config.ShadowingDB > 0; user++ {
		if shadow := s.Shadow(u.first + user); shadow != u.shadow[user] || u.Pathloss[user] == 0 {
			u.shadow[user] = shadow
			u.place(user)
		}
	}
}

// Quantiles are those of scattered users' distances.
func (u *Users) Quantiles() []float64 { return u.quantile }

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

// ZoneStart returns the quantile of a scattered user's distance at which a zone begins.
func (u *Users) ZoneStart(zone int) float64 {
	from := float64(zone) / Zones
	if near, far, edge := u.config.MinDistance, u.config.MaxDistance, u.distanceAt(from); u.config.Spread == Disc && near < far {
		return (edge - near) * (edge + near) / ((far - near) * (far + near))
	}
	return from
}

func (u *Users) distanceAt(share float64) float64 {
	return u.config.MinDistance + float64(share*(u.config.MaxDistance-u.config.MinDistance))
}

// place counts a user outside the distance range to the nearest zone.
func (u *Users) place(user int) {
	l := &u.config
	distance := u.distanceAt(u.quantile[user])
	if l.Spread == Listed {
		distance = l.Distances[user]
	} else if l.Spread == Disc && l.MinDistance < l.MaxDistance {
		inner := float64(l.MinDistance * l.MinDistance)
		distance = math.Sqrt(inner + float64(u.quantile[user]*(float64(l.MaxDistance*l.MaxDistance)-inner)))
	}
	zone := uint16(0)
	for zone < Zones-1 && distance > u.edges[zone] {
		zone++
	}
	if u.Pathloss[user] = u.pathlossAt(distance, u.shadow[user]); l.Spread == Measured {
		distance, zone, u.Pathloss[user] = 0, 0, portable.FromDecibels(l.PathlossesDB[user]+float64(u.shadow[user]*l.ShadowingDB))
	}
	u.Distance[user], u.Zone[user], u.Group[user] = distance, zone, zone+Zones*uint16(u.Class[user])
	u.PathlossDB[user] = portable.Log(u.Pathloss[user]) / portable.NepersPerDB
}

func (u *Users) pathlossAt(distance, shadow float64) float64 {
	pathloss := portable.Pow(distance, u.config.PathlossExponent)
	if dB := u.config.Pathloss1mDB + float64(shadow*u.config.ShadowingDB); dB != 0 {
		pathloss *= portable.FromDecibels(dB)
	}
	return pathloss
}

// scatteredMean is the mean path loss, without shadowing, between two shares of
// the range, in a form that does not cancel when they are close.
func (u *Users) scatteredMean(from, to float64) float64 {
	near, alpha := u.distanceAt(from), u.config.PathlossExponent
	mean, width := u.pathlossAt(near, 0), (u.distanceAt(to)-near)/near
	switch {
	case width == 0:
		return mean
	case u.config.Spread == Disc: // then it is the square of the distance that is uniform
		alpha, width = float64(alpha/2), float64(width*(2+width))
	}
	return mean * (portable.Expm1(float64((alpha+1)*portable.Log1p(width))) / ((alpha + 1) * width))
}
