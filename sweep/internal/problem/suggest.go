package problem

import (
	"strings"

	"github.com/agext/levenshtein"
)

const (
	minPart       = 4
	maxWord       = 40
	maxCandidates = 200
	maxListed     = 20
)

// Suggest returns the mend for an unknown word: the likeliest of the known
// ones, or else a list of them.
func Suggest(word string, known []string) string {
	switch likely := likeliest(strings.ToLower(word), known[:min(len(known), maxCandidates)]); {
	case len(likely) > 0:
		return `did you mean "` + strings.Join(likely, `" or "`) + `"?`
	case len(known) == 0:
		return "there are none"
	case len(known) == 1:
		return `the only one is "` + known[0] + `"`
	case len(known) > maxListed:
		return "choose from " + strings.Join(known[:maxListed], ", ") + " and others (see docs/sweeps.md)"
	}
	return "choose from " + strings.Join(known, ", ")
}

// likeliest returns the known words that word is a slip for, or a part of.
func likeliest(word string, known []string) (likely []string) {
	if len(word) > maxWord {
		return nil
	}
	least := min(len(word)/2, 2+len(word)/8)
	for _, k := range known {
		if len(k) > maxWord {
			continue
		}
		d := levenshtein.Distance(word, strings.ToLower(k), nil)
		if len(word) >= minPart && strings.Contains("_"+k+"_", "_"+word+"_") {
			d = min(d, 1)
		} else if len(k) >= minPart && strings.Contains(word, k) {
			d = min(d, 2)
		}
		if d < least {
			least, likely = d, nil
		}
		if d == least {
			likely = append(likely, k)
		}
	}
	return likely
}
