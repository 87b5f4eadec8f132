package cli

// usageError marks a fault in the command line or the sweep file: exit status 2.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }
