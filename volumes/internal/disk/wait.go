package disk

import (
	"context"
	"fmt"
	"time"
)

// Patience is how long to wait for a lock that is only ever held while work goes on.
const Patience = 5 * time.Minute

// Wait calls try until it succeeds. It polls, as a blocking lock call could not be cancelled.
func Wait(ctx context.Context, patience time.Duration, what string, try func() (bool, error)) error {
	start := time.Now()
	for pause := 200 * time.Microsecond; ; pause = min(2*pause, 8*time.Millisecond) {
		if ok, err := try(); ok || err != nil {
			return err
		}
		if time.Since(start) > patience {
			return fmt.Errorf("%s is still held by another dslist after %s", what, patience)
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause):
		}
	}
}
