// Package sample is where every random number of a replication comes from, with the
// same bits on every processor.
//
// The model asks a [Sampler], and names the site of each draw. By itself the sampler
// answers from its streams. A [Source] can take over any site: a proposal of importance
// sampling, or a [Tape], which records a replication and replays it with changes. The
// model cannot tell which of them answered.
package sample

// Site is what a draw is for.
type Site uint8

// The sites. Those up to Drift belong to a user, and those from Who to Direction to a packet.
const (
	Place       Site = iota // the quantile of a user's distance
	Shadow                  // a user's shadowing
	Sight                   // the angles of a user's line of sight
	Channel                 // a user's scattered channel, when it is first needed
	Drift                   // what is new in it when it is next needed
	Who                     // the user of a new packet
	Threshold               // the quantile of the SINR that its code needs; the least numbers need the most
	Block                   // the block that it picks under grant-free access
	Scatter                 // the part of its channel that no other attempt shares
	Grant                   // under Draw.Bad, the device misses it
	Attempt                 // under Draw.Bad, it fails
	Gain                    // the quantile of a gain, whose harm has no sharp threshold
	Separation              // the quantile of the angle between two channels
	Random                  // a formula's random
	Expectation             // a node of an integral that has no closed form
	Direction               // the normal components of a channel
	Clock                   // where periodic traffic starts
	Alarm                   // under Draw.Bad, the phase is in one
	Arrivals                // the number of new packets
	Choice                  // a number that a policy in Go asks for
	Tie                     // a lot among equal priorities
	siteCount
)

// Sites is a set of sites.
type Sites uint32

// AllSites has every site.
const AllSites Sites = 1<<siteCount - 1

// SitesOf returns the set of those sites.
func SitesOf(sites ...Site) (set Sites) {
	for _, site := range sites {
		set |= 1 << site
	}
	return set
}

// Has reports whether the set holds a site.
func (s Sites) Has(site Site) bool { return s>>site&1 == 1 }

const (
	userSites Sites = 1<<Who - 1
	// timelessSites are drawn once for a user, in whichever phase first needs them.
	timelessSites Sites = 1<<Sight | 1<<Channel
	packetSites   Sites = 1<<(Direction+1) - 1<<Who
)

// Owner is the packet, or the user, that a draw is for. A packet is known by its round,
// which tells when it arrived, and its slot among that phase's arrivals.
type Owner struct {
	User, Slot  uint16
	Round, Last uint8 // its present round, and its last
}

// InLastRound reports whether the packet is lost unless it is decoded in this phase.
func (o Owner) InLastRound() bool { return o.Round == o.Last }

// MostClasses bounds the classes of users.
const MostClasses = 8

// Draw describes a number that is asked for. No two of a phase have the same site,
// owner and index.
type Draw struct {
	Site   Site
	Paired bool // with Partner
	Owner
	Partner Owner
	Index   int
	// Bad is the share of the numbers, the least ones, that make trouble. Where that has
	// no sharp threshold, it may begin anywhere down to Floor. Both are mere hints.
	Bad, Floor float64
}

// Source answers draws in place of a sampler's own streams. If its law is not the
// one asked for, it keeps the likelihood ratio.
type Source interface {
	// Uniform returns a number strictly between 0 and 1.
	Uniform(Draw) float64
	// Normals fills out with standard normal numbers.
	Normals(d Draw, out []float64)
	Count(d Draw, law *Count) int
}
