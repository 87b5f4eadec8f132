package secret

import (
	"strings"
	"testing"
)

func TestURL(t *testing.T) {
	for in, want := range map[string]string{
		"":                                   "",
		"nats://head:4222":                   "nats://head:4222",
		"nats://s3cret@head":                 "nats://REDACTED@head",
		"me:s3cret@head:4222":                "REDACTED@head:4222",
		"tls://me:s3@c/r,e%t@head":           "tls://REDACTED@head",
		"nats://me:s3@a, nats://me:s3@b,c:1": "nats://REDACTED@a, nats://REDACTED@b,c:1",
	} {
		if got := URL(in); got != want {
			t.Errorf("URL(%q) = %q, want %q", in, got, want)
		}
	}
}

func TestCommandLine(t *testing.T) {
	for in, want := range map[string]string{
		"run a.hcl --var mail=a@b --seed 1":   "run a.hcl --var mail=a@b --seed 1",
		"run --token s3cret a.hcl":            "run --token REDACTED a.hcl",
		"run --token s3=cret --password=a=b":  "run --token REDACTED --password=REDACTED",
		"run --password --token a.hcl":        "run --password REDACTED REDACTED",
		"run --nats nats://me:s3=cret@head":   "run --nats nats://REDACTED@head",
		"run --nats=s3cret@head --user me":    "run --nats=REDACTED@head --user me",
		"run --creds lab.creds a.hcl --token": "run --creds lab.creds a.hcl --token",
	} {
		args := strings.Fields(in)
		if got := strings.Join(CommandLine(args), " "); got != want || strings.Join(args, " ") != in {
			t.Errorf("%q gave %q, want %q", in, got, want)
		}
	}
}
