package packet

// Ticket names a packet by its place in the queue. The bits above PlaceMask are
// free for a policy to rank packets by.
type Ticket uint64

// PlaceMask holds the longest queue.
const PlaceMask Ticket = 1<<17 - 1

// Place is the packet's index in the queue.
func (t Ticket) Place() int { return int(t & PlaceMask) }
