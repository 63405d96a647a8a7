"""What an endpoint can do to a call, on sockets of the test's own."""

import datetime
import socket
import ssl
import threading
from contextlib import contextmanager, suppress

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from safelight.foundation import outbound

pytestmark = pytest.mark.usefixtures("sandbox")
OK = b"HTTP/1.1 200 OK\r\n"


@contextmanager
def endpoint(first, endless=b"", pause=0.0, tls=None):
    """Answers one call with `first`, and then with `endless` until its caller hangs up."""

    def answer():
        with (
            suppress(OSError),
            listener.accept()[0] as plain,
            tls.wrap_socket(plain, server_side=True) if tls else plain as connection,
        ):
            connection.recv(65536)
            connection.sendall(first)
            while endless and not done.wait(pause):
                connection.sendall(endless)

    done = threading.Event()
    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=answer, daemon=True)
        thread.start()
        yield listener.getsockname()[1]
        done.set()
        thread.join()


def get(url, seconds=30, most_bytes=1000):
    return outbound.call("GET", url, headers={}, seconds=seconds, most_bytes=most_bytes)


@pytest.mark.parametrize("first", [OK + b"X-Slow: ", OK + b"\r\n"], ids=["headers", "body"])
def test_a_trickle_is_cut_off(first):
    with endpoint(first, b"x", pause=0.02) as port, pytest.raises(outbound.TimedOut):
        get(f"http://127.0.0.1:{port}/", seconds=0.2)


def test_an_endless_answer_is_read_only_as_far_as_is_wanted():
    with endpoint(OK + b"\r\n", b"x" * 65536) as port:
        reply = get(f"http://127.0.0.1:{port}/")
    assert (reply.status, len(reply.body), reply.is_whole) == (200, 1000, False)


def test_an_answer_that_is_not_http_is_a_failure():
    with endpoint(b"SSH-2.0\r\n") as port, pytest.raises(outbound.CallFailed, match="not HTTP"):
        get(f"http://127.0.0.1:{port}/")


def test_tls_holds_the_certificate_to_the_name_and_not_to_the_address_dialled(tmp_path, monkeypatch):
    key, pem = ec.generate_private_key(ec.SECP256R1()), tmp_path / "localhost.pem"
    name, now = x509.Name.from_rfc4514_string("CN=Test"), datetime.datetime.now(datetime.UTC)
    day = datetime.timedelta(days=1)
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now - day, now + day)
    builder = builder.add_extension(x509.SubjectAlternativeName([x509.DNSName("localhost")]), critical=False)
    text, plain = serialization.Encoding.PEM, serialization.NoEncryption()
    pem.write_bytes(
        builder.sign(key, hashes.SHA256()).public_bytes(text)
        + key.private_bytes(text, serialization.PrivateFormat.PKCS8, plain)
    )
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(pem)
    whole = OK + b"Content-Length: 2\r\n\r\nhi"

    with endpoint(whole, tls=tls) as port, pytest.raises(outbound.CallFailed, match=r"self.signed"):
        get(f"https://localhost:{port}/")
    trusting = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    trusting.load_verify_locations(pem)
    monkeypatch.setattr(outbound, "_tls", lambda: trusting)
    with endpoint(whole, tls=tls) as port:
        assert get(f"https://localhost:{port}/").body == b"hi"
    with endpoint(whole, tls=tls) as port, pytest.raises(outbound.CallFailed, match="mismatch"):
        get(f"https://127.0.0.1:{port}/")
