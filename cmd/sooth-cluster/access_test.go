//go:build unix

package main

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"net"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"
	"github.com/stretchr/testify/require"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// requireAdmitsOnly checks that the flags get a job done, and that the others get a client refused.
func (r *rig) requireAdmitsOnly(flags, others []string, refusal string) {
	file := r.write("easy.smt2", "(check-sat)")
	for _, stranger := range []*process{r.start("worker", others...), r.start("solve", append(others, file)...)} {
		require.Empty(r, stranger.finish(1))
		require.Regexp(r, refusal, stranger.log())
	}
	r.start("worker", flags...)
	require.Equal(r, "sat\n", r.start("solve", append(flags, file)...).finish(0))
}

func TestPassword(t *testing.T) {
	r := newRig(t, server.Options{Username: "user", Password: "made-up"})
	r.requireAdmitsOnly([]string{"--server", "nats://user:made-up@" + r.address()}, nil, "Authorization Violation")
}

func TestCredentialsFile(t *testing.T) {
	operator, user := must(nkeys.CreateOperator()), must(nkeys.CreateUser())
	system, account := must(nkeys.CreateAccount()), must(nkeys.CreateAccount())
	accounts := new(server.MemAccResolver)
	for _, keys := range []nkeys.KeyPair{system, account} {
		claims := jwt.NewAccountClaims(must(keys.PublicKey()))
		if keys == account {
			claims.Limits.DiskStorage = jwt.NoLimit
		}
		require.NoError(t, accounts.Store(claims.Subject, must(claims.Encode(operator))))
	}
	r := newRig(t, server.Options{TrustedKeys: []string{must(operator.PublicKey())}, AccountResolver: accounts, SystemAccount: must(system.PublicKey())})
	token := must(jwt.NewUserClaims(must(user.PublicKey())).Encode(account))
	file := r.write("user.creds", string(must(jwt.FormatUserConfig(token, must(user.Seed())))))
	r.requireAdmitsOnly([]string{"--creds", file}, nil, "Authorization Violation")
}

func TestMutualTLS(t *testing.T) {
	public, private, err := ed25519.GenerateKey(rand.Reader)
	require.NoError(t, err)
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}}
	certificate := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: must(x509.CreateCertificate(rand.Reader, template, template, public, private))})
	key := pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: must(x509.MarshalPKCS8PrivateKey(private))})
	config := &tls.Config{
		Certificates: []tls.Certificate{must(tls.X509KeyPair(certificate, key))},
		ClientAuth:   tls.RequireAndVerifyClientCert, ClientCAs: x509.NewCertPool(),
	}
	config.ClientCAs.AppendCertsFromPEM(certificate)
	r := newRig(t, server.Options{TLSConfig: config, TLSTimeout: patience.Seconds()})
	trusting := []string{"--tls-ca", r.write("cert.pem", string(certificate))}
	r.requireAdmitsOnly(append(trusting, "--tls-cert", "cert.pem", "--tls-key", r.write("key.pem", string(key))), trusting, "cannot connect")
}
