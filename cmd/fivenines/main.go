// Fivenines simulates an uplink URLLC cell over the points of a sweep file and
// reports estimates with confidence intervals.
package main

import "github.com/fivenines/fivenines/cli"

func main() { cli.Main() }
