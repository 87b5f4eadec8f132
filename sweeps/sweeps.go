// Package sweeps holds the ready sweep files that "fivenines init" writes.
package sweeps

import "embed"

// Files holds each ready sweep as NAME.hcl. A file's first line is a comment
// that says what it is for.
//
//go:embed *.hcl
var Files embed.FS
