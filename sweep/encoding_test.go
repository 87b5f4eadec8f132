package sweep

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestFilesAsPeopleSaveThem(t *testing.T) {
	encode := func(e encoding.Encoding) func(string) string {
		return func(text string) string {
			encoded, err := e.NewEncoder().String(text)
			if err != nil {
				t.Fatal(err)
			}
			return encoded
		}
	}
	replace := func(old, with string) func(string) string { return strings.NewReplacer(old, with).Replace }
	latin1, crlf := encode(charmap.ISO8859_1), replace("\n", "\r\n")
	forms := map[string]func(string) string{
		"as it is":           func(s string) string { return s },
		"UTF-8 mark":         encode(unicode.UTF8BOM),
		"UTF-16LE and CRLF":  func(s string) string { return encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))(crlf(s)) },
		"UTF-16BE":           encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16LE, unmarked": encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-16BE, unmarked": encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"UTF-32LE":           encode(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"UTF-32BE":           encode(utf32.UTF32(utf32.BigEndian, utf32.UseBOM)),
		"CRLF":               crlf,
		"bare CR":            replace("\n", "\r"),
		"Latin-1 comment":    func(s string) string { return latin1(replace("full.hcl", "±5° à")(replace("Every", "Müller")(s))) },
		"no-break spaces":    replace(" ", "\u00a0"),
		"Latin-1 spaces":     func(s string) string { return latin1(replace(" ", "\u00a0")(s)) },
		"narrow spaces":      replace(" ", "\u202f"),
		"zero-width spaces":  replace("load", "load\u200b"),
		"tabs":               replace("  ", "\t"),
		"no final newline":   strings.TrimSpace,
		"DOS end of file":    func(s string) string { return s + "\x1a" },
	}
	want := mustLoad(t, fixture(t, "full.hcl"))
	for _, name := range []string{"full.hcl", "full.hcl.json"} {
		for form, save := range forms {
			checkEqual(t, name+", "+form, mustLoad(t, save(fixture(t, name))), want)
		}
	}
}

func TestLinesAreCountedInEveryLineEnding(t *testing.T) {
	for _, ending := range []string{"\r\n", "\r", "\r\r\n"} {
		checkFaults(t, []fault{{strings.ReplaceAll(inBlock("scenario", "rate = 9"), "\n", ending), 3, "rate must be"}})
	}
}

func TestTypographicSigns(t *testing.T) {
	checkEqual(t, "full width", column(sweepOf(t, "grid { load ＝ ［１，2］ }"), loadOf), "[1 2]")
	checkEqual(t, "points", sweepOf(t, "scenario { noise_dbm = −129.1 }", "scenario { target_bler = 1e–5 }").Points, sweepOf(t).Points)
}

func TestFaultyJSON(t *testing.T) {
	sweep := func(body string) string { return "{\"sweep\": {\"s\": {\n" + body + "\n}}}" }
	checkFaults(t, []fault{
		{sweep(`"grid": {"lod": [1]}`), 2, `did you mean "load"?`},
		{sweep(`"grids": {"load": [1]}`), 2, `did you mean "grid"?`},
		{sweep("\"grid\": {\"load\": [1],\n\"load\": [2]}"), 3, "set twice, here and on line 2"},
		{sweep(`"grid": {"load": [1,]}`), 2, "the JSON cannot be read"},
		{sweep("\"grid\": {\"load\":\nNaN}"), 3, "the JSON cannot be read"},
		{sweep(`"grid": {"load": [50]}`), 2, "from 0 to users"},
		{sweep(`"grid": {"load": "${1 +}"}`), 2, "expected a value"},
		{sweep(`"grid": {"load": "${1 / 0}"}`), 2, "division by zero"},
		{sweep(`"grid": {"load": null}`), 2, "null is not a value"},
		{sweep(`"grid": 3`), 2, "expected an object"},
		{sweep(`"precision": {"power_mw": {"relative": 0.1, "relative": 0.2}}`), 2, "set twice"},
		{"// generated\n{}", 1, "JSON has no comments"},
		{`{"sweep": {`, 1, "ends too early"},
		{`{"sweep": {"s": {}}} {}`, 1, "more after"},
	})
}
