package broker

// TurnOffJetStream does what the server does when its store fails.
func (b *Broker) TurnOffJetStream() error { return b.server.DisableJetStream() }

// Leads reports whether the broker leads its cluster.
func (b *Broker) Leads() bool { return b.server.JetStreamIsLeader() }
