package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/sooth-smt/sooth/internal/parallel/portfolio"
	"github.com/sooth-smt/sooth/internal/parallel/task"
)

const (
	// mostDeliveries is how many workers a task may use up.
	mostDeliveries = 4
	// beatsPerWait is how often a worker reports within the acknowledgement wait.
	beatsPerWait = 10
	// pollTime is the life of a request for a task, which a restart of the server loses.
	pollTime = 2 * time.Second
	// briefTask is too short for asking whether it is still wanted.
	briefTask = 20 * time.Millisecond
)

// Work does tasks, one at a time, until ctx ends or the server refuses it. It
// writes a line to the log, if there is one, as each begins and ends.
func Work(ctx context.Context, link Link, log io.Writer) error {
	w := worker{newQueue(link), log}
	for ctx.Err() == nil {
		message, err := w.fetch(ctx)
		if message != nil {
			err = w.handle(ctx, message)
		}
		if err != nil && ctx.Err() == nil {
			return err
		}
	}
	return nil
}

type worker struct {
	*queue
	log io.Writer
}

// fetch returns nil if no task came for a while.
func (w *worker) fetch(ctx context.Context) (message jetstream.Msg, err error) {
	err = w.persist(ctx, func() (err error) {
		poll, cancel := context.WithTimeout(ctx, pollTime)
		defer cancel()
		message, err = w.workers.Next(jetstream.FetchContext(poll))
		if errors.Is(err, nats.ErrTimeout) || errors.Is(err, context.DeadlineExceeded) {
			return nil
		}
		return err
	})
	return message, err
}

func (w *worker) handle(ctx context.Context, message jetstream.Msg) error {
	delivery, err := message.Metadata()
	if err != nil {
		return err
	}
	held, release := w.hold(ctx, message, delivery.Sequence.Stream)
	defer release()
	began := time.Now()
	result, err := w.execute(held, message, delivery.NumDelivered)
	if time.Since(began) > briefTask && isWithdrawn(held, w.tasks, delivery.Sequence.Stream) {
		release() // a result would outlive the removal of its job
	}
	if err == nil && held.Err() == nil {
		job, id := address(message.Subject())
		err = w.persist(held, func() error { return send(held, w.queue, resultSubject+job+"."+id, result, result.Stdout) })
	}
	// An acknowledgement that gets lost only makes the task come again.
	switch {
	case ctx.Err() != nil:
		_ = message.Nak()
	case held.Err() != nil:
		w.note(message, "withdrawn")
	case errors.Is(err, jetstream.ErrObjectNotFound):
		_ = message.Term() // if it is still wanted, the submitter sends it again with its file
	case err != nil:
		return err
	default:
		_ = message.Ack()
		w.note(message, string(result.Outcome))
	}
	return nil
}

func (w *worker) execute(ctx context.Context, message jetstream.Msg, deliveries uint64) (task.Result, error) {
	if deliveries > mostDeliveries {
		return task.GiveUp("%d workers in turn died or were stopped during this task", mostDeliveries), nil
	}
	t, err := w.read(ctx, message)
	if errors.Is(err, errUnreadable) {
		return task.GiveUp("a worker %v", err), nil
	} else if err != nil {
		return task.Result{}, err
	}
	w.note(message, "started")
	return t.Execute(ctx), nil
}

// read receives a task with its file, and tries again where that may help.
func (w *worker) read(ctx context.Context, message jetstream.Msg) (t task.Task, err error) {
	var data []byte
	lasting := w.persist(ctx, func() error {
		if t, data, err = receive[task.Task](ctx, w.queue, message); errors.Is(err, errUnreadable) || errors.Is(err, jetstream.ErrObjectNotFound) {
			return nil
		}
		return err
	})
	t.File.Data = data
	return t, cmp.Or(lasting, err)
}

// hold keeps a task from being redelivered. The context that it returns ends if
// the task leaves the queue: its job is over, or another worker has done it.
func (w *worker) hold(ctx context.Context, message jetstream.Msg, sequence uint64) (held context.Context, release func()) {
	held, cancel := context.WithCancel(ctx)
	tasks, beat := w.tasks, w.workers.CachedInfo().Config.AckWait/beatsPerWait
	heartbeat := time.AfterFunc(beat, func() {
		for alive := true; alive; alive = portfolio.Pause(held, beat) {
			_ = message.InProgress() // at worst the task is done twice
			asking, done := context.WithTimeout(held, 2*beat)
			if isWithdrawn(asking, tasks, sequence) {
				cancel()
			}
			done()
		}
	})
	return held, func() {
		heartbeat.Stop()
		cancel()
	}
}

func isWithdrawn(ctx context.Context, tasks jetstream.Stream, sequence uint64) bool {
	_, err := tasks.GetMsg(ctx, sequence)
	return errors.Is(err, jetstream.ErrMsgNotFound)
}

func (w *worker) note(message jetstream.Msg, event string) {
	if w.log != nil {
		job, id := address(message.Subject())
		fmt.Fprintf(w.log, "%s job %s %s: %s\n", time.Now().Format(time.DateTime), job, id, event)
	}
}
