// Package build tells which release this binary is.
package build

import "runtime/debug"

// version is set by the linker for release archives.
var version string

// Version returns the release, or the commit that the binary was built from,
// or "devel" when Go recorded neither.
func Version() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
