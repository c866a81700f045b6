package format_test

import (
	"syscall"
	"time"
)

func init() {
	userTime = func() time.Duration {
		var usage syscall.Rusage
		_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // It fails only for wrong arguments.
		return time.Duration(usage.Utime.Nano())
	}
}
