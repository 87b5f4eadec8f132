package main

import "github.com/spf13/cobra"

// commands are the subcommands; each file adds its own.
var commands []func() *cobra.Command

// usageError marks a fault in the command line or the sweep file: exit status 2.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }
