// Package secret takes credentials out of text that is logged or stored.
package secret

import (
	"regexp"
	"slices"
	"strings"
)

const mask = "REDACTED"

// flags are those whose whole value is secret.
var flags = []string{"--token", "--password"}

// urlFlags are those whose value is a list of URLs, with or without a scheme.
var urlFlags = []string{"--nats", "--routes"}

// nextURL is where one URL of a list ends. A bare comma may be part of a password.
var nextURL = regexp.MustCompile(`(^|,\s*)[a-z-]+://`)

// URL masks the user, password or token in each of a comma-separated list of
// URLs. It does not parse them, since a malformed URL holds secrets too.
func URL(list string) string {
	var out strings.Builder
	start := 0
	for _, scheme := range append(nextURL.FindAllStringIndex(list, -1), []int{len(list), len(list)}) {
		address := list[start:scheme[0]]
		if at := strings.LastIndex(address, "@"); at >= 0 {
			address = mask + address[at:]
		}
		out.WriteString(address + list[scheme[0]:scheme[1]])
		start = scheme[1]
	}
	return out.String()
}

// CommandLine returns a copy of args with every credential masked.
func CommandLine(args []string) []string {
	out := slices.Clone(args)
	for i, arg := range args {
		if flag, value, joined := strings.Cut(arg, "="); joined && out[i] == arg {
			out[i] = flag + "=" + flagValue(flag, value)
		} else if !joined && i+1 < len(args) {
			out[i+1] = flagValue(arg, args[i+1])
		}
	}
	return out
}

func flagValue(flag, value string) string {
	switch {
	case slices.Contains(flags, flag):
		return mask
	case slices.Contains(urlFlags, flag):
		return URL(value)
	}
	return value
}
