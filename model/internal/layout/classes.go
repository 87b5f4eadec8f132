package layout

// NewClasses is [New] for users that are numbered class by class. The zones are thirds of
// that range for all of them.
func NewClasses(classes []Config, minDistance, maxDistance float64) *Users {
	if c := classes[0]; len(classes) == 1 && c.MinDistance == minDistance && c.MaxDistance == maxDistance {
		return New(c)
	}
	whole := Config{Spread: Even, MinDistance: minDistance, MaxDistance: maxDistance}
	for _, c := range classes {
		whole.Users += c.Users
	}
	u, first := New(whole), 0
	for number, c := range classes {
		class, end := New(c), first+c.Users
		class.Distance, class.Pathloss, class.PathlossDB = u.Distance[first:end], u.Pathloss[first:end], u.PathlossDB[first:end]
		class.Zone, class.Class, class.Group = u.Zone[first:end], u.Class[first:end], u.Group[first:end]
		class.edges, class.first = u.edges, first
		for user := range c.Users {
			class.Class[user] = uint8(number)
			class.place(user)
		}
		u.classes, first = append(u.classes, class), end
	}
	return u
}

// Classes is how many there are.
func (u *Users) Classes() int { return max(len(u.classes), 1) }

// Excess is by what share a user's path loss lies over its mean, which with inZone is the one
// within its zone. Over all layouts it has a mean of 0.
func (u *Users) Excess(user int, inZone bool) float64 {
	switch {
	case u.classes == nil && inZone:
		return u.Pathloss[user]/u.ZonePathloss[u.Zone[user]] - 1
	case u.classes == nil:
		return u.Pathloss[user]/u.MeanPathloss - 1
	case inZone: // whose mean is not known
		return 0
	}
	return u.Pathloss[user]/u.classes[u.Class[user]].MeanPathloss - 1
}
