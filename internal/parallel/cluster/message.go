package cluster

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/sooth-smt/sooth/internal/parallel/task"
	"github.com/sooth-smt/sooth/internal/syntax/input"
)

// A message is a line of JSON and then an attachment: a task's file or a
// result's output. If that is too long, it lies in an object that a header names.
// The subjects and formatHeader are the same in every version of the format.
const (
	format       = "1"
	formatHeader = "Sooth-Format"
	objectHeader = "Sooth-Object"
	mostInline   = 256 << 10
)

// errUnreadable marks a message that no further attempt will read.
var errUnreadable = errors.New("cannot read a message")

type content interface{ task.Task | task.Result }

// address returns the job and the task of a subject.
func address(subject string) (job, id string) {
	job, id, _ = strings.Cut(strings.TrimPrefix(strings.TrimPrefix(subject, taskSubject), resultSubject), ".")
	return job, id
}

func send[T content](ctx context.Context, q *queue, subject string, head T, attachment []byte, options ...jetstream.PublishOpt) error {
	line, err := json.Marshal(head)
	if err != nil {
		return err
	}
	message := &nats.Msg{Subject: subject, Header: nats.Header{formatHeader: {format}}, Data: append(line, '\n')}
	if int64(len(line)+len(attachment)) <= min(mostInline, q.Conn.MaxPayload()/2) {
		message.Data = append(message.Data, attachment...)
	} else {
		job, _ := address(subject)
		// The store loses track of the chunks if two uploads have one name at once.
		name := fmt.Sprintf("%s/%x-%s", job, sha256.Sum256(attachment), q.sender)
		if _, err, _ := q.uploads.Do(name, func() (any, error) { return nil, q.upload(ctx, name, attachment) }); err != nil {
			return err
		}
		message.Header.Set(objectHeader, name)
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	// The server may let a purge overtake a message that it has not acknowledged,
	// so the wait outlives ctx. The client's own timeout bounds it.
	_, err = q.js.PublishMsg(context.WithoutCancel(ctx), message, options...)
	return err
}

func (q *queue) upload(ctx context.Context, name string, data []byte) error {
	if _, err := q.objects.GetInfo(ctx, name); !errors.Is(err, jetstream.ErrObjectNotFound) {
		return err
	}
	// Put needs a live context to remove the chunks of an upload that is cut short.
	source := input.Stoppable(ctx, bytes.NewReader(data))
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), transferTime(len(data)))
	defer cancel()
	chunk := uint32(min(mostInline, q.Conn.MaxPayload()) / 2)
	_, err := q.objects.Put(ctx, jetstream.ObjectMeta{Name: name, Opts: &jetstream.ObjectMetaOptions{ChunkSize: chunk}}, source)
	return err
}

func receive[T content](ctx context.Context, q *queue, message jetstream.Msg) (head T, attachment []byte, err error) {
	if theirs := message.Headers().Get(formatHeader); theirs != format {
		return head, nil, fmt.Errorf("%w: found format %q, expected %q; run one version of sooth-cluster everywhere", errUnreadable, theirs, format)
	}
	line, attachment, _ := bytes.Cut(message.Data(), []byte{'\n'})
	if err := json.Unmarshal(line, &head); err != nil {
		return head, nil, fmt.Errorf("%w: %w", errUnreadable, err)
	}
	if name := message.Headers().Get(objectHeader); name != "" {
		attachment, err = q.download(ctx, name)
	}
	return head, attachment, err
}

func (q *queue) download(ctx context.Context, name string) ([]byte, error) {
	if name == q.objectName {
		return q.object, nil
	}
	info, err := q.objects.GetInfo(ctx, name)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, transferTime(int(info.Size)))
	defer cancel()
	data, err := q.objects.GetBytes(ctx, name)
	if err == nil {
		q.objectName, q.object = name, data
	}
	return data, err
}

// transferTime allows for a slow line, where the client's default of five seconds would not.
func transferTime(size int) time.Duration {
	const slowestRate = 100 << 10 // bytes a second
	return time.Duration(10+size/slowestRate) * time.Second
}
