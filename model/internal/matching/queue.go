package matching

import "math"

// An event is a time with a vertex in place of its last bits. Events order as
// their times do, so one integer comparison, with no branch, keeps both. A time
// that rounding made negative comes first, as it should.
type event = int64

// never is +Inf.
const never event = 0x7ff << 52

// outerPace is a half because both ends of an edge between outer vertices rise.
const outerPace = 0.5

// A queue holds each vertex's next event.
//
// An edge from an outer vertex u to v turns tight at the time
// (cost − dual[u] − offset[v]) × pace[v]. No such edge between two top nodes
// does so before the event of v or, if both are outer, the earlier of their
// events. The event of an inner blossom's base is its dual reaching zero.
type queue struct {
	due        []event
	offset     []float64 // the vertex's dual, or −Inf while it is closed to edges
	pace       []float64 // outerPace or 1
	vertexMask event
}

func newQueue(size int) queue {
	size = (size + 7) &^ 7 // offerVectors works on eight at a time
	return queue{due: make([]event, size), offset: make([]float64, size), pace: make([]float64, size)}
}

func (q *queue) event(time float64, v int32) event {
	return event(math.Float64bits(time))&^q.vertexMask | event(v)
}

func (q *queue) split(e event) (time float64, v int32) {
	return math.Float64frombits(uint64(e &^ q.vertexMask)), int32(e & q.vertexMask)
}

func (q *queue) close(v int32) { q.offset[v] = math.Inf(-1) }

// offer enters the edges of the outer vertex u, and returns what earliest would.
func (q *queue) offer(u int32, dual float64, row []float64) event {
	if hasVectors {
		return offerVectors(q, u, dual, row)
	}
	return q.offerPlainly(u, dual, row)
}

func (q *queue) offerPlainly(u int32, dual float64, row []float64) event {
	due, offset, pace := q.due[:len(row)], q.offset[:len(row)], q.pace[:len(row)]
	keep, first := ^q.vertexMask, never
	for v, cost := range row {
		time := (cost - dual - offset[v]) * pace[v]
		e := min(due[v], event(math.Float64bits(time))&keep|event(u))
		due[v] = e
		first = min(first, e&keep|event(v))
	}
	return first
}

// earliest returns the first event's time, with the vertex that it belongs to.
func (q *queue) earliest() event {
	keep, first := ^q.vertexMask, never
	for v, e := range q.due {
		first = min(first, e&keep|event(v))
	}
	return first
}
