// Package finite is incremental redundancy with instantaneous channel knowledge
// and finite blocklength: what a packet holds, the power it asks for, and the
// powers of two packets that share a block. Noise has power 1.
//
// F, the probability that a packet is still undecoded, and its margin t are those
// of package blocklength. The last attempt brings F to the target. An earlier one at gain z
// minimises ρ/z + G(ρ), where G is the expected later cost. G has several dips,
// but every optimum is a corner of its lower convex hull, so one hull answers
// all gains. Hulls are tabulated by gain for a packet never sent, and by gain
// and earlier SINR for one sent once. Tables only choose ρ: failure
// probabilities always come from the formula.
//
// A pair's powers lie on the curve where the packet decoded second just meets
// its error. The cost along it can have a minimum at the end where the first
// packet has its OMA SINR, and one inside, which Newton's method finds. A scan
// of the curve takes over where that does not converge. Most pairs are never
// solved: a closed-form lower bound shows the matcher that they are too dear.
//
// Every result has the same bits on every processor.
package finite
