package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestSMTLIBScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:  "testdata/smtlib",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": expectStatus},
		Condition: func(name string) (bool, error) {
			if name != "nohup" {
				return false, fmt.Errorf("unknown condition %q", name)
			}
			return signal.Ignored(syscall.SIGHUP), nil
		},
		Setup: func(env *testscript.Env) error {
			return os.WriteFile(env.WorkDir+"/hard.smt2", []byte(hardScript()), 0o600)
		},
	})
}

// expectStatus is the script command "status N PROGRAM ARG...".
func expectStatus(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	var exit *exec.ExitError
	if err := ts.Exec(args[1], args[2:]...); errors.As(err, &exit) {
		status = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, expected %s", status, args[0])
	}
}

// hardScript puts 21 pigeons into 20 holes, and then asks something easy.
func hardScript() string {
	const holes = 20
	var script strings.Builder
	script.WriteString("(push)")
	for pigeon := range holes + 1 {
		somewhere := ""
		for hole := range holes {
			fmt.Fprintf(&script, "(declare-const p%d_%d Bool)", pigeon, hole)
			somewhere += fmt.Sprintf(" p%d_%d", pigeon, hole)
			for other := range pigeon {
				fmt.Fprintf(&script, "(assert (not (and p%d_%d p%d_%[2]d)))", pigeon, hole, other)
			}
		}
		script.WriteString("(assert (or" + somewhere + "))\n")
	}
	return script.String() + "(check-sat)(get-info :reason-unknown)(pop)(check-sat)"
}
