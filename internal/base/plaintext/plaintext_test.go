package plaintext

import (
	"slices"
	"strings"
	"testing"
)

func TestTerminal(t *testing.T) {
	for text, want := range map[string]string{
		`plain "é" \ 負荷 ±`: `plain "é" \ 負荷 ±`,
		"\x1b[2J\a":        `\x1b[2J\a`,
		"a\r\nb\tc":        `a\r\nb\tc`,
		"\u202eabc\u2066":  `\u202eabc\u2066`,
		"\u009b\x9b\x7f":   `\u009b\x9b\x7f`,
		"a\u2028b":         `a\u2028b`,
	} {
		if got := Terminal(text); got != want || Terminal(got) != got {
			t.Errorf("Terminal(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestFileNamesAreSafeAndReadable(t *testing.T) {
	for text, want := range map[string]string{
		"power_vs_load": "power_vs_load", "fig-3": "fig-3", "Power vs. Load": "power_vs_load", "負荷 2": "負荷_2",
		"": "_", "..": "_", "\x00\xff": "_", "../../etc": "etc", `C:\a`: "c_a", "-rf": "rf", "a\u202e.": "a",
		strings.Repeat("負", 100): strings.Repeat("負", 21),
	} {
		if got := FileName(text); got != want {
			t.Errorf("FileName(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestWrapEscapesAndLosesNothing(t *testing.T) {
	want := []string{`\a ` + strings.Repeat("負", 38), "    負負 end"}
	if got := Wrap("\a  " + strings.Repeat("負", 40) + " end"); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestTableAlignsWhatIsSeen(t *testing.T) {
	const bold = "\x1b[1ma\x1b[0m"
	if got, want := Table([][]string{{bold, "b", ""}, {"負荷", "±", "c"}}), bold+"     b\n負荷  ±  c\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
