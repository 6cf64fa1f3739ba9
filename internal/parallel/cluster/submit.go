package cluster

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/errgroup"

	"github.com/sooth-smt/sooth/internal/parallel/task"
)

const (
	// quietTime without a result makes the submitter look for lost tasks.
	quietTime = 2 * time.Second
	// sendsAtOnce hides the time of a round trip.
	sendsAtOnce = 16
)

var errReconnected = errors.New("the connection was made anew")

// A Job is the submitter's side of the work on some files.
type Job struct {
	*queue
	name string
	plan *task.Plan
}

// NewJob names the job after all that determines it, so that the same call
// finds the results of one that was cut off.
func NewJob(link Link, settings task.Settings, files []task.File) *Job {
	digest := sha256.New()
	fmt.Fprintln(digest, format, settings)
	for _, file := range files {
		fmt.Fprintf(digest, "%q %d\n", file.Name, len(file.Data))
		digest.Write(file.Data)
	}
	return &Job{newQueue(link), fmt.Sprintf("%x", digest.Sum(nil)[:16]), task.NewPlan(settings, files)}
}

// Run returns when every file has a result. It calls update after each change
// of the plan, and at least every few seconds.
func (j *Job) Run(ctx context.Context, update func(*task.Plan)) error {
	return j.persist(ctx, func() error { return j.follow(ctx, update) })
}

// follow catches up with the stored results before it sends any task.
func (j *Job) follow(ctx context.Context, update func(*task.Plan)) error {
	reconnects := j.Conn.Stats().Reconnects
	consumer, err := j.results.OrderedConsumer(ctx, jetstream.OrderedConsumerConfig{
		FilterSubjects: []string{j.all(resultSubject)}, InactiveThreshold: time.Minute,
	})
	if err != nil {
		return err
	}
	stored := consumer.CachedInfo().NumPending
	messages, err := consumer.Messages()
	if err != nil {
		return err
	}
	defer messages.Stop()
	for needsReview := stored == 0; !j.plan.Done(); update(j.plan) {
		if needsReview {
			if err := j.resubmit(ctx); err != nil {
				return err
			}
		}
		waiting, cancel := context.WithTimeout(ctx, quietTime)
		message, err := messages.Next(jetstream.NextContext(waiting))
		isQuiet := err != nil && waiting.Err() != nil
		cancel()
		var next []task.Task
		switch {
		case ctx.Err() != nil:
			return context.Cause(ctx)
		case isQuiet && j.Conn.Stats().Reconnects != reconnects:
			return errReconnected // the server may have lost its streams
		case isQuiet:
			needsReview, stored, err = true, 0, nil
		case err == nil && stored > 0:
			_, err = j.record(ctx, message)
			stored--
			needsReview = stored == 0
		case err == nil:
			next, err = j.record(ctx, message)
			needsReview = false
		}
		if err == nil {
			err = j.submit(ctx, next)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (j *Job) all(subject string) string { return subject + j.name + ".>" }

func (j *Job) record(ctx context.Context, message jetstream.Msg) (next []task.Task, err error) {
	result, stdout, err := receive[task.Result](ctx, j.queue, message)
	switch {
	case errors.Is(err, errUnreadable):
		result = task.GiveUp("%v", err)
	case errors.Is(err, jetstream.ErrObjectNotFound):
		return nil, nil // the task stays open, and is done again
	case err != nil:
		return nil, err
	}
	result.Stdout = stdout
	_, id := address(message.Subject())
	return j.plan.Record(id, result), nil
}

// resubmit sends the open tasks that are not in the queue.
func (j *Job) resubmit(ctx context.Context) error {
	info, err := j.tasks.Info(ctx, jetstream.WithSubjectFilter(j.all(taskSubject)))
	if err != nil {
		return err
	}
	return j.submit(ctx, slices.DeleteFunc(j.plan.Open(), func(t task.Task) bool { return info.State.Subjects[j.subjectOf(t)] > 0 }))
}

func (j *Job) subjectOf(t task.Task) string { return taskSubject + j.name + "." + t.ID() }

// submit sends the first task by itself, since it is to be the first in the queue.
func (j *Job) submit(ctx context.Context, tasks []task.Task) error {
	if len(tasks) == 0 {
		return nil
	}
	if err := j.enqueue(ctx, tasks[0]); err != nil {
		return err
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(sendsAtOnce)
	for _, t := range tasks[1:] {
		group.Go(func() error { return j.enqueue(ctx, t) })
	}
	return group.Wait()
}

// enqueue does nothing if the task is in the queue already.
func (j *Job) enqueue(ctx context.Context, t task.Task) error {
	err := send(ctx, j.queue, j.subjectOf(t), t, t.File.Data, jetstream.WithExpectLastSequencePerSubject(0))
	if refusal := new(jetstream.APIError); errors.As(err, &refusal) && strings.HasPrefix(refusal.Description, "wrong last sequence") {
		return nil
	}
	return err
}

// Remove deletes the job from the server, which also stops its workers.
func (j *Job) Remove(ctx context.Context) error {
	return j.persist(ctx, func() error {
		if err := j.tasks.Purge(ctx, jetstream.WithPurgeSubject(j.all(taskSubject))); err != nil {
			return err
		}
		objects, err := j.objects.List(ctx)
		if err != nil && !errors.Is(err, jetstream.ErrNoObjectsFound) {
			return err
		}
		for _, object := range objects {
			if strings.HasPrefix(object.Name, j.name+"/") {
				if err := j.objects.Delete(ctx, object.Name); err != nil {
					return err
				}
			}
		}
		return j.results.Purge(ctx, jetstream.WithPurgeSubject(j.all(resultSubject)))
	})
}
