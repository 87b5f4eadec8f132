package cell

// Policy decides who is sent, with whom, and at what power. Phases are copied and
// replayed, so it may keep nothing from one to the next but caches.
type Policy interface {
	// Decide fills the empty decision, naming each packet of the queue once, and
	// gives a Plan to each packet that is to be sent.
	Decide(*Phase, *Decision) error
}

// Ticket names a packet by its place in the queue. The bits above PlaceMask are
// free for a policy to rank packets by.
type Ticket uint64

// PlaceMask holds the longest queue.
const PlaceMask Ticket = 1<<17 - 1

// Place is the packet's index in the queue.
func (t Ticket) Place() int { return int(t & PlaceMask) }

// Decision is a policy's answer. The cell carries it out in the order of the
// fields, and trusts it to fit the blocks.
type Decision struct {
	Fades   []Fade
	Held    []Ticket // ask for no block: postponed or, in their last round, given up
	Denied  []Ticket // found no room: postponed or, in their last round, dropped
	Pairs   []Pair
	Crowded []Ticket // like Denied, for want of allowed pairs
	Alone   []Ticket // sent as planned, on a block each
}

// Pair is two packets on one block, with their received SNRs. Under ShortBlocks
// they are decoded in this order.
type Pair struct {
	Places [2]int
	SNRs   [2]float64
}

// Fade concerns a packet that is sent only if its gain is good enough.
// Unless it is Dropped, another list of the decision names it too.
type Fade struct {
	Place   int
	Risk    float64 // what it adds to the fade drops: best, their probability before the gain was known
	Dropped bool
	// Offset has a mean of 0 over the gain, and is counted as power to cancel the
	// heavy tail of 1/gain.
	Offset float64
}

func (d *Decision) clear() {
	d.Fades, d.Held, d.Denied = d.Fades[:0], d.Held[:0], d.Denied[:0]
	d.Pairs, d.Crowded, d.Alone = d.Pairs[:0], d.Crowded[:0], d.Alone[:0]
}
