package paper

import (
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/decode"
	"github.com/fivenines/fivenines/model/internal/matching"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/paper/finite"
	"github.com/fivenines/fivenines/model/internal/paper/pairpower"
	"github.com/fivenines/fivenines/model/internal/paper/spatial"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// NewPricer returns the paper's powers and costs for pairs whose packets have any
// plans. It is nil where the cell has no pairs.
func NewPricer(c Config) Pricer {
	switch {
	case c.Cell.Capacity == c.Cell.Blocks:
		return nil
	case c.Cell.Combining == decode.ShortBlocks:
		return &knownGainsPricer{plans: c.Finite(), solver: finite.NewPairSolver(c.Finite()[0]), separates: c.Cell.Antennas > 1}
	case c.Cell.Antennas > 1:
		return &spatialPricer{cell: c.Cell, planner: spatial.New(c.Cell.Antennas)}
	}
	p := &cancellingPricer{cell: c.Cell, solver: new(pairpower.Solver)}
	tables, numbers := c.Targets(), map[[3]float64]int32{}
	for round := range uint8(packet.MostRounds) {
		for class, link := range c.Cell.Links {
			if tables[class] == nil || round > link.LastRound {
				continue
			}
			target := tables[class].Plan(1<<round, link.Residual, 0).Target
			alike := [3]float64{float64(round), link.Residual, target}
			if _, known := numbers[alike]; !known && len(numbers) < pairpower.MostClasses {
				numbers[alike] = int32(len(numbers))
			}
			if number, known := numbers[alike]; known {
				p.kinds[class][round] = kind{target, number}
			}
		}
	}
	return p
}

func pairOf(chosen []packet.Ticket, i, j int, first, second float64) cell.Pair {
	return cell.Pair{Places: [2]int{chosen[i].Place(), chosen[j].Place()}, SNRs: [2]float64{first, second}}
}

// cancellingPricer is for one antenna and unknown gains.
type cancellingPricer struct {
	cell   cell.Config
	solver *pairpower.Solver
	// Packets that were never sent and have the paper's target are all alike, by class and round.
	kinds      [sample.MostClasses][packet.MostRounds]kind
	candidates []pairpower.Packet
}

// kind is a target, and the number under which the solver has tables for it.
type kind struct {
	target float64
	number int32
}

func (s *cancellingPricer) Price(phase *cell.Phase, chosen []packet.Ticket, problem *matching.Problem) error {
	s.candidates = s.candidates[:0]
	for _, t := range chosen {
		p, class := &phase.Queue[t.Place()], int32(-1)
		if k := s.kinds[p.Class][p.Round]; p.NeverSent() && p.Plan.Failure == k.target {
			class = k.number
		}
		s.candidates = append(s.candidates, pairpower.Packet{
			Residual: p.Residual, Zeta: s.cell.Zeta(p), Target: p.Plan.Failure, SNR: p.Plan.SNR,
			Pathloss: p.Price, User: int32(p.User), Class: class,
		})
	}
	s.solver.Costs(s.candidates, problem.Cost, problem.Bound)
	problem.Refiner = s.solver
	return nil
}

func (s *cancellingPricer) Pair(chosen []packet.Ticket, i, j int) cell.Pair {
	first, second := s.solver.SNRs(i, j)
	return pairOf(chosen, i, j, first, second)
}

// spatialPricer is for several antennas and unknown gains.
type spatialPricer struct {
	cell    cell.Config
	planner *spatial.Planner
	rows    []spatial.Row
}

func (s *spatialPricer) Price(phase *cell.Phase, chosen []packet.Ticket, problem *matching.Problem) error {
	s.rows = s.rows[:0]
	for _, t := range chosen {
		p := &phase.Queue[t.Place()]
		s.rows = append(s.rows, s.planner.Row(spatial.Packet{
			Residual: p.Residual, Zeta: s.cell.Zeta(p), Target: p.Plan.Failure, SNR: p.Plan.SNR, Price: p.Price,
		}))
	}
	PriceEach(phase.Queue, chosen, problem, func(i, j int) float64 { return spatial.Cost(&s.rows[i], &s.rows[j]) })
	return nil
}

func (s *spatialPricer) Pair(chosen []packet.Ticket, i, j int) cell.Pair {
	first, second := s.planner.SNRs(&s.rows[i], &s.rows[j])
	return pairOf(chosen, i, j, first, second)
}

type knownGainsPricer struct {
	plans       [sample.MostClasses]*finite.Policy
	solver      *finite.PairSolver
	separates   bool
	candidates  []finite.Packet
	separations []float64
}

func (k *knownGainsPricer) Price(phase *cell.Phase, chosen []packet.Ticket, problem *matching.Problem) error {
	k.candidates, k.separations = k.candidates[:0], k.separations[:0]
	for i, t := range chosen {
		p := &phase.Queue[t.Place()]
		k.candidates = append(k.candidates, finite.Packet{
			State: p.Gathered, Plan: finite.Plan{SNR: p.Plan.SNR, Failure: p.Plan.Failure}, Weight: p.Price, User: int32(p.User), Policy: k.plans[p.Class],
		})
		for j := 0; j < i && k.separates; j++ {
			k.separations = append(k.separations, phase.Separation(t.Place(), chosen[j].Place()))
		}
	}
	k.solver.Costs(k.candidates, k.separations, problem.Cost, problem.Bound)
	problem.Refiner = k.solver
	return nil
}

func (k *knownGainsPricer) Pair(chosen []packet.Ticket, i, j int) cell.Pair {
	i, j, first, second := k.solver.Solution(i, j)
	return pairOf(chosen, i, j, first, second)
}
