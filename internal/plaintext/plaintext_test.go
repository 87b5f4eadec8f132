package plaintext

import (
	"regexp"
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

func TestFileNameKeepsPlainNames(t *testing.T) {
	for _, name := range []string{"power_vs_load", "fig-3", "a"} {
		if got := FileName(name); got != name {
			t.Errorf("FileName(%q) = %q", name, got)
		}
	}
}

func TestFileNamesAreSafeAndDistinct(t *testing.T) {
	safe := regexp.MustCompile(`^[a-z0-9_][a-z0-9_-]{0,81}$`)
	long := strings.Repeat("x", 300)
	seen := map[string]string{}
	for _, name := range []string{
		"", ".", "..", "../../etc", `C:\a`, "a/b", "a_b", "a b", "A_B", "a.", "-rf", "con", "NUL", "com1", "é", "e\u0301",
		"\x00", long, long + "y", FileName("a b"),
	} {
		got := FileName(name)
		if !safe.MatchString(got) || windowsDevice.MatchString(got) {
			t.Errorf("FileName(%q) = %q is not safe", name, got)
		}
		if other, taken := seen[got]; taken {
			t.Errorf("%q and %q both give %q", name, other, got)
		}
		seen[got] = name
	}
}
