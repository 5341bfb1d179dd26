package elastic

import (
	"context"
	"net/http"
	"strconv"
	"time"
)

const maxDelay = time.Minute

// A backoff says how often to try again, and how long to wait.
type backoff struct {
	retries int
	first   time.Duration
}

// wait sleeps after an attempt that failed, counted from 0, for at least as
// long as the server asked.
func (b backoff) wait(ctx context.Context, attempt int, asked time.Duration) error {
	delay := b.first
	for range attempt {
		delay = 2 * min(delay, maxDelay)
	}
	select {
	case <-time.After(min(max(delay, asked), maxDelay)):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// retryAfter returns the delay that a reply asks for, in seconds or as a date, or 0.
func retryAfter(header http.Header) time.Duration {
	value := header.Get("Retry-After")
	if seconds, err := strconv.ParseInt(value, 10, 32); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if date, err := http.ParseTime(value); err == nil {
		return time.Until(date)
	}
	return 0
}
