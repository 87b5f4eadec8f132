package model

// Details are sums that are collected only on request. Each is a list, under a
// name of lower-case letters and underscores. A list may end early, and the
// rest of it is then 0.
type Details map[string][]float64

// Add adds the details of other replications. It keeps no part of other.
func (d *Details) Add(other Details) {
	for name, sums := range other {
		if *d == nil {
			*d = Details{}
		}
		own := (*d)[name]
		own = append(own, make([]float64, max(len(sums)-len(own), 0))...)
		for i, sum := range sums {
			own[i] += sum
		}
		(*d)[name] = own
	}
}
