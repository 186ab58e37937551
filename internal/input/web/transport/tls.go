package transport

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"hawk/internal/text/ascii"
)

// ReadRoots reads the certificates to trust from a PEM or DER file.
func ReadRoots(path string) (*x509.CertPool, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("--cacert: %w", err)
	}
	roots := x509.NewCertPool()
	if certificate, err := x509.ParseCertificate(data); err == nil {
		roots.AddCert(certificate)
		return roots, nil
	}
	text, _, err := transform.Bytes(unicode.BOMOverride(encoding.Nop.NewDecoder()), data)
	if err != nil || !roots.AppendCertsFromPEM(text) {
		return nil, fmt.Errorf("--cacert: %s holds no valid certificate (-----BEGIN CERTIFICATE-----)", path)
	}
	return roots, nil
}

// connectTLS connects to address, through the proxy via unless that is nil, and completes the handshake.
func (t *Transport) connectTLS(
	ctx context.Context, via *url.URL, address string, protocols ...string,
) (*tls.Conn, error) {
	host, _, err := net.SplitHostPort(address)
	if err != nil {
		return nil, err
	}
	raw, err := t.connect(ctx, via, address)
	if err != nil {
		return nil, err
	}
	secured := tls.Client(raw, t.tlsConfig(host, protocols))
	if err := secured.HandshakeContext(ctx); err != nil {
		raw.Close()
		if failure, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
			return nil, certificateError{failure}
		}
		return nil, err
	}
	return secured, nil
}

func (t *Transport) tlsConfig(host string, protocols []string) *tls.Config {
	config := &tls.Config{
		ServerName:         host,
		NextProtos:         protocols,
		CipherSuites:       cipherSuites(),
		Renegotiation:      tls.RenegotiateFreelyAsClient,
		InsecureSkipVerify: t.config.Insecure,
	}
	if t.config.Roots != nil && !t.config.Insecure {
		config.InsecureSkipVerify = true // VerifyConnection does all the checking instead.
		config.VerifyConnection = func(state tls.ConnectionState) error {
			if err := verify(state.PeerCertificates, host, t.config.Roots); err != nil {
				return &tls.CertificateVerificationError{UnverifiedCertificates: state.PeerCertificates, Err: err}
			}
			return nil
		}
	}
	return config
}

// verify checks a server's chain against the user's own roots. Unlike crypto/tls, and like curl, it goes by the common
// name of a certificate that lists no hosts, which is the kind that openssl makes by default.
func verify(chain []*x509.Certificate, host string, roots *x509.CertPool) error {
	leaf := chain[0]
	options := x509.VerifyOptions{DNSName: host, Roots: roots, Intermediates: x509.NewCertPool()}
	for _, certificate := range chain[1:] {
		options.Intermediates.AddCert(certificate)
	}
	if len(leaf.DNSNames) == 0 && len(leaf.IPAddresses) == 0 && ascii.EqualFold(leaf.Subject.CommonName, host) {
		options.DNSName = ""
	}
	_, err := leaf.Verify(options)
	return err
}

// cipherSuites returns Go's suites for TLS 1.2, and the older ones with AES that Chromium or curl still offers.
// crypto/tls puts the older ones last.
func cipherSuites() []uint16 {
	suites := []uint16{
		tls.TLS_RSA_WITH_AES_128_GCM_SHA256,
		tls.TLS_RSA_WITH_AES_256_GCM_SHA384,
		tls.TLS_RSA_WITH_AES_128_CBC_SHA,
		tls.TLS_RSA_WITH_AES_256_CBC_SHA,
		tls.TLS_RSA_WITH_AES_128_CBC_SHA256,
		tls.TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA256,
		tls.TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256,
	}
	for _, suite := range tls.CipherSuites() {
		suites = append(suites, suite.ID)
	}
	return suites
}

// A certificateError says why a certificate was refused, and what the user can do about it.
type certificateError struct {
	failure *tls.CertificateVerificationError
}

func (e certificateError) Error() string {
	reason := strings.TrimPrefix(e.failure.Err.Error(), "x509: ")
	const advice = "name the certificates to trust with --cacert FILE, or skip the check with --insecure"
	return "cannot verify the server's certificate: " + reason + "; " + advice
}

func (e certificateError) Unwrap() error { return e.failure }
