// Package cli is the entry point that the benchmark commands share.
package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
)

// Main calls run with a context that an interrupt ends. It exits with 1 if the error
// wraps fault, and with 2 for any other but a request for help.
func Main(name string, run func(ctx context.Context, args []string, out, progress io.Writer) error, fault error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	if err == nil || errors.Is(err, flag.ErrHelp) {
		return
	}
	fmt.Fprintln(os.Stderr, name+":", err)
	if errors.Is(err, fault) {
		os.Exit(1)
	}
	os.Exit(2)
}
