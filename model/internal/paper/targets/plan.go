package targets

// Plan returns the plan of a packet with that history and residual SNR. earlier
// is the target that it had in the round before.
func (p *Policy) Plan(history uint8, residual, earlier float64) State {
	s := State{Residual: residual, Target: earlier, history: history}
	p.plan(&s)
	return s
}
