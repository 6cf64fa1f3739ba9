package main

import (
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/sooth-smt/sooth/internal/base/cli"
	"github.com/sooth-smt/sooth/internal/parallel/cluster"
)

const (
	reconnectPause = 500 * time.Millisecond
	// pingInterval makes a connection that died in silence show within a minute.
	pingInterval  = 15 * time.Second
	leastAckWait  = 100 * time.Millisecond
	embeddedStart = time.Minute
)

type serverFlags struct {
	Server  string       `long:"server" value-name:"URL" env:"SOOTH_SERVER" description:"A NATS server with JetStream, as nats://HOST:PORT or tls://HOST:PORT; USER:PASSWORD@ or TOKEN@ may precede the host"`
	Creds   string       `long:"creds" value-name:"FILE" description:"A NATS credentials file"`
	TLSCA   string       `long:"tls-ca" value-name:"FILE" description:"Require TLS, and trust this authority for the server"`
	TLSCert string       `long:"tls-cert" value-name:"FILE" description:"A client certificate"`
	TLSKey  string       `long:"tls-key" value-name:"FILE" description:"Its key"`
	AckWait cli.Duration `long:"ack-wait" value-name:"TIME" default:"15s" description:"How long a silent worker keeps its task; the first to use a server sets it"`
}

func (f *serverFlags) check() error {
	switch {
	case (f.TLSCert == "") != (f.TLSKey == ""):
		return errors.New("--tls-cert and --tls-key go together")
	case f.Server == "" && f.Creds+f.TLSCA+f.TLSCert != "":
		return errors.New("credentials and certificates need --server")
	case time.Duration(f.AckWait) < leastAckWait:
		return fmt.Errorf("--ack-wait must be at least %v", leastAckWait)
	}
	return nil
}

// connect fails if the server cannot be reached at first. Later it tries for ever.
func (f *serverFlags) connect() (cluster.Link, error) {
	options := []nats.Option{
		nats.Name("sooth-cluster"), nats.MaxReconnects(-1), nats.ReconnectWait(reconnectPause), nats.PingInterval(pingInterval),
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) {
			if err != nil {
				notify("lost the server (%v); waiting for it", err)
			}
		}),
		nats.ReconnectHandler(func(*nats.Conn) { notify("the server is back") }),
	}
	if f.Creds != "" {
		options = append(options, nats.UserCredentials(f.Creds))
	}
	if f.TLSCA != "" {
		options = append(options, nats.RootCAs(f.TLSCA))
	}
	if f.TLSCert != "" {
		options = append(options, nats.ClientCert(f.TLSCert, f.TLSKey))
	}
	conn, err := nats.Connect(f.Server, options...)
	if err != nil {
		return cluster.Link{}, fmt.Errorf("cannot connect to the server: %w", err)
	}
	return cluster.Link{Conn: conn, AckWait: time.Duration(f.AckWait), Storage: jetstream.FileStorage}, nil
}

// embed starts a server that only this process can reach, and that keeps all in memory.
func (f *serverFlags) embed() (link cluster.Link, stop func(), err error) {
	folder, err := os.MkdirTemp("", "sooth-cluster")
	if err != nil {
		return link, nil, err
	}
	stop = func() { _ = os.RemoveAll(folder) } // it holds no data
	embedded, err := server.NewServer(&server.Options{
		DontListen: true, JetStream: true, StoreDir: folder, NoSigs: true, NoLog: true, NoSystemAccount: true, WriteDeadline: time.Hour,
	})
	if err == nil {
		if embedded.Start(); !embedded.ReadyForConnections(embeddedStart) {
			err = errors.New("the embedded server did not start")
		}
	}
	if err == nil {
		link = cluster.Link{AckWait: time.Duration(f.AckWait), Storage: jetstream.MemoryStorage}
		link.Conn, err = nats.Connect("", nats.InProcessServer(embedded))
	}
	if err != nil {
		stop()
	}
	return link, stop, err
}
