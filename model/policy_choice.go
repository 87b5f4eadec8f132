package model

// PolicyChoice names the policy of a scenario. The zero value is the paper's.
type PolicyChoice struct {
	Name string
}
