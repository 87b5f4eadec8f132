// Package symbols is the Greek letters, signs, exponents and indices that researchers put in
// names and titles, both as characters and as TeX.
package symbols

import "strings"

var byName, byRune = func() (map[string]rune, map[rune]string) {
	const list = `alpha α beta β gamma γ delta δ varepsilon ε epsilon ε zeta ζ eta η theta θ iota ι kappa κ lambda λ mu μ mu µ
		nu ν xi ξ pi π rho ρ sigma σ varsigma ς tau τ upsilon υ varphi φ phi φ chi χ psi ψ omega ω
		Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω
		times × cdot · pm ± leq ≤ le ≤ geq ≥ ge ≥ neq ≠ ne ≠ approx ≈ equiv ≡ infty ∞ partial ∂ surd √
		rightarrow → to → leftarrow ← uparrow ↑ downarrow ↓ div ÷ ell ℓ ldots … dots …`
	names, runes := map[string]rune{}, map[rune]string{}
	for words := strings.Fields(list); len(words) > 0; words = words[2:] {
		r := []rune(words[1])[0]
		if names[words[0]] == 0 {
			names[words[0]] = r
		}
		if runes[r] == "" {
			runes[r] = words[0]
		}
	}
	runes['ϵ'], runes['ϕ'], runes['∆'], runes['Ω'] = "epsilon", "phi", "Delta", "Omega"
	return names, runes
}()

// Named returns the character of a TeX command, given without its backslash.
func Named(command string) (rune, bool) { return byName[command], byName[command] != 0 }

// Command is the inverse of [Named]. It is empty for other characters.
func Command(r rune) string { return byRune[r] }

// Level is where a character stands on its line.
type Level int

// The levels.
const (
	Base Level = iota
	Raised
	Lowered
)

var scripts = [...][2][]rune{
	Raised:  {[]rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱ"), []rune("0123456789+−=()ni")},
	Lowered: {[]rune("₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼ"), []rune("0123456789+−=()aeoxhklmnpstij")},
}

// Script returns the ordinary character that an exponent or an index stands for, and its level.
func Script(r rune) (rune, Level) {
	for level, script := range scripts {
		for i, small := range script[0] {
			if small == r {
				return script[1][i], Level(level)
			}
		}
	}
	return r, Base
}
