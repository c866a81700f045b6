package main

import (
	"cmp"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"time"

	"github.com/dikin-solver/dikin/bench/internal/report"
)

// describeRun starts a report with the command and the machine.
func describeRun(args []string, threads int) *report.Run {
	return &report.Run{
		Command: strings.Join(append([]string{"go run ./bench"}, args...), " "), Date: time.Now().Format(time.DateOnly),
		Processor: cmp.Or(strings.TrimSpace(processor()), "unknown processor"),
		OS:        runtime.GOOS, Arch: runtime.GOARCH, GoVersion: runtime.Version(),
		Cores: runtime.NumCPU(), Threads: threads,
	}
}

// processor returns the name of the processor, or nothing if the system does not tell.
func processor() string {
	switch runtime.GOOS {
	case "windows":
		return os.Getenv("PROCESSOR_IDENTIFIER")
	case "darwin":
		name, _ := exec.Command("sysctl", "-n", "machdep.cpu.brand_string").Output()
		return string(name)
	}
	info, _ := os.ReadFile("/proc/cpuinfo")
	for line := range strings.Lines(string(info)) {
		if key, name, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
			return name
		}
	}
	return ""
}
