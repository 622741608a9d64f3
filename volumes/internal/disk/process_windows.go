package disk

const signature = 0

// stranger finds nobody: on Windows, Hercules denies writing to others, so opening for output fails.
func stranger([]string) (Process, bool) { return Process{}, false }

// Describe tells what is known of a process.
func Describe(pid int) Process { return Process{PID: pid} }
