package broker

// Leads reports whether the broker leads its cluster.
func (b *Broker) Leads() bool { return b.server.JetStreamIsLeader() }
