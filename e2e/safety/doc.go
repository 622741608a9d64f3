// Package safety holds the tests that need real processes: dslist being killed, and a running Hercules.
package safety
