package problem

import (
	"fmt"
	"strings"

	"github.com/agext/levenshtein"
)

const (
	maxWord       = 40
	maxCandidates = 200
	maxListed     = 20
)

// Suggest returns the mend for an unknown word: the likeliest of the known
// ones, or else a list of them.
func Suggest(word string, known []string) string {
	if best, ok := Nearest(word, known); ok {
		return fmt.Sprintf("did you mean %q?", best)
	}
	switch {
	case len(known) == 0:
		return "there are none"
	case len(known) > maxListed:
		return "choose from " + strings.Join(known[:maxListed], ", ") + " and others (see docs/sweeps.md)"
	}
	return "choose from " + strings.Join(known, ", ")
}

// Nearest returns the known word that word is a slip for, or failing that the
// first that it is a part of.
func Nearest(word string, known []string) (best string, ok bool) {
	if len(word) > maxWord {
		return "", false
	}
	word = strings.ToLower(word)
	known = known[:min(len(known), maxCandidates)]
	least := min(len(word)/2, 2+len(word)/8) + 1
	for _, k := range known {
		if len(k) > maxWord {
			continue
		}
		if d := levenshtein.Distance(word, strings.ToLower(k), nil); d < least {
			best, least = k, d
		}
	}
	if best != "" || len(word) < 4 {
		return best, best != ""
	}
	for _, k := range known {
		if strings.Contains(k, word) || len(k) >= 4 && strings.Contains(word, k) {
			return k, true
		}
	}
	return "", false
}
