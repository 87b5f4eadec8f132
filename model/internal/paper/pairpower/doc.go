// Package pairpower finds the least summed transmit power at which two packets
// that share a block both meet their error targets, under statistical CSI.
//
// In terms of S, a packet's mean SNR over its residual SNR, the feasible set
// depends only on each packet's φ and target. The users' distances enter as the
// weights of a linear objective. The set is not convex, and there are three
// ways to its cheapest point:
//
//   - A frontier has two basins, one for each packet being the stronger. In each
//     the optimum is a corner, where both targets bind, or a tangent to the arc
//     where only the weaker packet's does. Corners are found once for all
//     partners of a class. A relaxed arc gives a lower bound in closed form, so
//     tangents are found only for the pairs that the matcher asks about.
//   - A table serves two packets that were never sent, by their weight ratio.
//   - A scan of all SNR ratios takes over wherever a frontier cannot account for
//     both basins, about one pair in a thousand in the paper's cell.
//
// Every point that leaves the package has been checked against both targets by
// the closed form. That a frontier's point is the cheapest, and that its bounds
// hold, rests on the shape of the set and is tested rather than proved: the
// tests hold all three ways within 1e-4 of a brute-force search.
//
// Results are pure functions of a phase's packets, with the same bits on every
// processor. The float64 conversions around products keep them so.
package pairpower
