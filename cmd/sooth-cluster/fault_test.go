//go:build unix

package main

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/stretchr/testify/require"
)

const (
	tasks   = "SOOTH_TASKS"
	results = "SOOTH_RESULTS"
)

// spreadOut asks for so many reals, each at least 1 from the others, within too short a length.
func spreadOut(count int) string {
	var script strings.Builder
	for i := range count {
		fmt.Fprintf(&script, "(declare-const x%d Real)(assert (<= 0 x%[1]d %d))", i, count-2)
		for j := range i {
			fmt.Fprintf(&script, "(assert (or (<= (+ x%d 1) x%d) (<= (+ x%[2]d 1) x%[1]d)))", i, j)
		}
	}
	return script.String() + "(check-sat)"
}

// endless is out of any solver's reach.
var endless = spreadOut(25)

// batch returns the arguments and the output of a job whose second task takes a second.
func (r *rig) batch() (args []string, want string) {
	args = []string{"--timeout", "1s"}
	for i := range 6 {
		name, script := fmt.Sprint(i, ".smt2"), fmt.Sprintf("(declare-const n Int)(assert (= n %d))(check-sat)(get-value (n))", i)
		if i == 1 {
			script, want = "(push)"+endless+"(pop)"+script, want+name+": unknown\n"
		}
		args, want = append(args, r.write(name, script)), want+fmt.Sprintf("%s: sat\n%[1]s: ((n %d))\n", name, i)
	}
	return args, want
}

func (r *rig) requireClean() {
	r.Helper()
	require.Zero(r, r.stored(tasks))
	require.Zero(r, r.stored(results))
}

func TestAWorkerIsKilled(t *testing.T) {
	r := newRig(t, server.Options{})
	args, want := r.batch()
	doomed, submitter := r.start("worker"), r.start("solve", args...)
	doomed.awaitLog("file-1: started")
	doomed.kill()
	heir := r.start("worker")
	require.Equal(t, want, submitter.finish(0))
	require.Contains(t, heir.log(), "file-1: started")
	r.requireClean()
}

func TestTheServerRestarts(t *testing.T) {
	for name, losesItsDisk := range map[string]bool{"with its disk": false, "without": true} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, server.Options{})
			args, want := r.batch()
			worker, submitter := r.start("worker"), r.start("solve", args...)
			worker.awaitLog("file-1: started")
			r.stopServer()
			submitter.awaitLog("lost the server")
			if losesItsDisk {
				require.NoError(t, os.RemoveAll(r.options.StoreDir))
			}
			r.startServer()
			require.Equal(t, want, submitter.finish(0))
		})
	}
}

func TestTheSubmitterRestarts(t *testing.T) {
	r := newRig(t, server.Options{})
	args, want := r.batch()
	submitter := r.start("solve", args...)
	r.await("the tasks", func() bool { return r.stored(tasks) == 6 })
	submitter.kill()
	worker := r.start("worker")
	r.await("the results", func() bool { return r.stored(tasks) == 0 })
	worker.kill()
	require.Equal(t, want, r.start("solve", args...).finish(0), "no worker is left to do a task again")
	r.requireClean()
}

// TestCubesSurviveEveryFault leaves the whole problem with a worker that is
// dead, but not yet known to be, so that only the cubes can give the answer.
func TestCubesSurviveEveryFault(t *testing.T) {
	r := newRig(t, server.Options{MaxPayload: 4 << 10}) // the script has to go by the object store
	args := []string{"--ack-wait", "1h", "--slice", "1ms", r.write("hard.smt2", spreadOut(8)+";"+strings.Repeat(" ", 10<<10))}
	submitter := r.start("solve", args...)
	r.await("the tasks", func() bool { return r.stored(tasks) == 2 })
	conn, err := nats.Connect(r.address())
	require.NoError(t, err)
	whole, err := conn.Request("$JS.API.CONSUMER.MSG.NEXT."+tasks+".workers", nil, patience)
	require.NoError(t, err)
	require.Contains(t, whole.Subject, "file-0")
	conn.Close()

	submitter.kill()
	first := r.start("worker")
	first.awaitLog(": split")
	require.NoError(t, first.command.Process.Signal(os.Interrupt))
	first.finish(0)
	r.stopServer()
	r.startServer()
	second, third := r.start("worker"), r.start("worker")
	require.Equal(t, "unsat\n", r.start("solve", args...).finish(0))
	require.Contains(t, second.log()+third.log(), ": refuted")
	require.NotContains(t, second.log()+third.log(), "file-0")
	r.requireClean()
	require.LessOrEqual(t, r.stored("OBJ_SOOTH_FILES"), uint64(2), "of each submitter, only the record of a deletion is left")
}

func TestEqualFilesLeaveNoChunks(t *testing.T) {
	r := newRig(t, server.Options{MaxPayload: 4 << 10})
	args, text := []string{r.write("first.smt2", "(check-sat)")}, strings.Repeat("long", 10<<10)
	for i := range 8 {
		args = append(args, r.write(fmt.Sprint(i, ".smt2"), `(echo "`+text+`")`)) // the outputs are equal too
	}
	submitter := r.start("solve", args...)
	r.await("the tasks", func() bool { return r.stored(tasks) == 9 })
	require.Less(t, r.stored("OBJ_SOOTH_FILES"), uint64(2*len(text)/(2<<10)), "the file is uploaded once")
	const workers = 3
	for range workers {
		r.start("worker")
	}
	require.Equal(t, 8, strings.Count(submitter.finish(0), text))
	r.requireClean()
	require.LessOrEqual(t, r.stored("OBJ_SOOTH_FILES"), uint64(1+workers), "only the records of the deletions are left")
}

func TestATaskKeepsKillingWorkers(t *testing.T) {
	r := newRig(t, server.Options{})
	submitter := r.start("solve", r.write("easy.smt2", "(check-sat)"), r.write("killer.smt2", endless))
	for range 4 {
		worker := r.start("worker")
		worker.awaitLog("file-1: started")
		worker.kill()
	}
	r.start("worker")
	require.Equal(t, "easy.smt2: sat\nkiller.smt2: unknown\n", submitter.finish(0))
	require.Contains(t, submitter.log(), "killer.smt2: unknown: 4 workers in turn died")
}

func TestCtrlCWithdrawsTheJob(t *testing.T) {
	r := newRig(t, server.Options{})
	worker, submitter := r.start("worker"), r.start("solve", r.write("endless.smt2", endless))
	worker.awaitLog("file-0: started")
	require.NoError(t, submitter.command.Process.Signal(os.Interrupt))
	submitter.finish(130)
	worker.awaitLog("file-0: withdrawn")
	r.requireClean()
}

func TestAnotherFormatIsRefused(t *testing.T) {
	r := newRig(t, server.Options{})
	conn, err := nats.Connect(r.address())
	require.NoError(t, err)
	defer conn.Close()
	replies, err := conn.SubscribeSync("sooth.result.job.task")
	require.NoError(t, err)
	r.start("worker")
	r.await("the queue", func() bool {
		_, err := conn.RequestMsg(&nats.Msg{Subject: "sooth.task.job.task", Header: nats.Header{"Sooth-Format": {"2"}}}, patience)
		return err == nil
	})
	reply, err := replies.NextMsg(patience)
	require.NoError(t, err)
	require.Contains(t, string(reply.Data), `found format \"2\", expected \"1\"`)
}
