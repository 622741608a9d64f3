package engine

import "context"

type progressKey struct{}

// WithProgress returns a context through which long operations say how far they are, in units of their own.
// The total is 0 when it is not known. The function is called often, and must be quick.
func WithProgress(ctx context.Context, report func(done, total int64)) context.Context {
	return context.WithValue(ctx, progressKey{}, report)
}

func progressOf(ctx context.Context) func(done, total int64) {
	if report, ok := ctx.Value(progressKey{}).(func(done, total int64)); ok {
		return report
	}
	return func(int64, int64) {}
}
