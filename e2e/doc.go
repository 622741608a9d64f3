// Package e2e holds journeys through the real binary in a pseudo-terminal. They
// compare its screens, and have the Hercules utilities judge what it stored.
package e2e
