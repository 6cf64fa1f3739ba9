// Package cluster carries tasks to workers, and results back, over NATS
// JetStream.
//
// Tasks lie in a work queue under sooth.task.JOB.TASK, and results in a stream
// under sooth.result.JOB.TASK. Delivery is at least once. Invariants: a task is
// acknowledged only after its result is stored; and the submitter, whose state
// follows from the stored results, puts back any task that has neither a result
// nor a place in the queue. So any party may stop at any moment.
package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/singleflight"

	"github.com/sooth-smt/sooth/internal/parallel/portfolio"
)

const (
	taskStream    = "SOOTH_TASKS"
	resultStream  = "SOOTH_RESULTS"
	objectBucket  = "SOOTH_FILES"
	workersName   = "workers"
	taskSubject   = "sooth.task."
	resultSubject = "sooth.result."

	// retention is when the remains of a job go, if its submitter never returns.
	retention = 7 * 24 * time.Hour
	// mostWorkers may wait for a task at once. The server's default is 512.
	mostWorkers = 1 << 16
	// mostFailures in a row, with the server in reach, mean that it refuses us.
	mostFailures = 6
	retryPause   = 250 * time.Millisecond
)

// A Link is a connection to a server, with the settings for the queue in case
// the server has none yet.
type Link struct {
	Conn *nats.Conn
	// AckWait is how long a silent worker keeps its task.
	AckWait time.Duration
	Storage jetstream.StorageType
}

// A queue is one party's handle on the streams. It is for one task or job at a time.
type queue struct {
	Link
	js             jetstream.JetStream
	tasks, results jetstream.Stream
	workers        jetstream.Consumer
	objects        jetstream.ObjectStore

	sender  string // tells this party's objects from those of others
	uploads singleflight.Group

	// The last object that was fetched: all the cubes of a problem have the same.
	objectName string
	object     []byte
}

func newQueue(link Link) *queue { return &queue{Link: link, sender: rand.Text()} }

// open makes what is missing, and leaves what an operator has set up as it is.
func (q *queue) open(ctx context.Context) (err error) {
	if q.js, err = jetstream.New(q.Conn); err != nil {
		return err
	}
	if q.tasks, err = q.stream(ctx, taskStream, taskSubject, jetstream.WorkQueuePolicy); err != nil {
		return err
	}
	if q.results, err = q.stream(ctx, resultStream, resultSubject, jetstream.LimitsPolicy); err != nil {
		return err
	}
	if q.objects, err = q.js.ObjectStore(ctx, objectBucket); errors.Is(err, jetstream.ErrBucketNotFound) {
		q.objects, err = q.js.CreateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: objectBucket, TTL: retention, Storage: q.Storage})
	}
	if err != nil {
		return err
	}
	// The server is to redeliver without limit, since at a limit it would leave
	// the task in the queue with no result. Workers count the deliveries.
	if q.workers, err = q.tasks.Consumer(ctx, workersName); errors.Is(err, jetstream.ErrConsumerNotFound) {
		q.workers, err = q.tasks.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{
			Durable: workersName, AckWait: q.AckWait, MaxDeliver: -1, MaxAckPending: -1, MaxWaiting: mostWorkers,
		})
	}
	return err
}

func (q *queue) stream(ctx context.Context, name, subject string, policy jetstream.RetentionPolicy) (jetstream.Stream, error) {
	stream, err := q.js.Stream(ctx, name)
	if !errors.Is(err, jetstream.ErrStreamNotFound) {
		return stream, err
	}
	return q.js.CreateStream(ctx, jetstream.StreamConfig{
		Name: name, Subjects: []string{subject + ">"}, Retention: policy, MaxAge: retention, Storage: q.Storage,
	})
}

// persist repeats a step, on a queue that is opened anew, until it succeeds. It
// waits out a lost connection for as long as that lasts.
func (q *queue) persist(ctx context.Context, step func() error) error {
	for failures, isOpen := 0, q.workers != nil; ; isOpen = false {
		reconnects := q.Conn.Stats().Reconnects
		var err error
		if !isOpen {
			err = q.open(ctx)
		}
		if err == nil {
			err = step()
		}
		if failures++; !q.Conn.IsConnected() || q.Conn.Stats().Reconnects != reconnects {
			failures = 0
		}
		switch {
		case err == nil:
			return nil
		case q.Conn.IsClosed():
			return fmt.Errorf("the server closed the connection: %w", errors.Join(q.Conn.LastError(), err))
		case failures == mostFailures && errors.Is(err, nats.ErrNoResponders):
			return errors.New("the server does not offer JetStream; start it with -js")
		case failures == mostFailures:
			return errors.Join(err, q.Conn.LastError())
		case !portfolio.Pause(ctx, retryPause*time.Duration(1+failures)):
			return context.Cause(ctx)
		}
	}
}
