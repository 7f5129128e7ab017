"""Kafka with TLS and SASL, and Redis with TLS and a password."""

import json
import shutil
import subprocess

import pytest

from ops.kafka.broker import Broker, free_port
from ops.stack import TALLYWATT, Stack
from tests.conftest import lacking
from tests.support.market import credits, one_hour_run, price


@pytest.fixture(scope="module")
def certificate(tmp_path_factory):
    if not shutil.which("openssl"):
        lacking("openssl")
    folder = tmp_path_factory.mktemp("tls")
    request = "req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=localhost -addext subjectAltName=IP:127.0.0.1"
    subprocess.run(["openssl", *request.split(), "-keyout", "key.pem", "-out", "cert.pem"], cwd=folder, check=True)
    (folder / "both.pem").write_text((folder / "key.pem").read_text() + (folder / "cert.pem").read_text())
    return folder


@pytest.fixture(scope="module")
def secured_kafka(certificate, broker):
    address = f"127.0.0.1:{free_port()}"
    login = 'org.apache.kafka.common.security.plain.PlainLoginModule required user_desk="kafka-secret";'
    settings = {
        "listeners": f"SASL_SSL://{address}",
        "listener.security.protocol.map": "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SASL_SSL:SASL_SSL",
        "sasl.enabled.mechanisms": "PLAIN",
        "listener.name.sasl_ssl.plain.sasl.jaas.config": login,
        "ssl.keystore.type": "PEM",
        "ssl.keystore.location": certificate / "both.pem",
    }
    secured = Broker(certificate / "kafka", settings=settings)
    secured.start()
    yield address
    secured.kill()


def test_a_secured_cluster_settles(secured_kafka, certificate, tmp_path):
    cert, port = certificate / "cert.pem", free_port()
    options = ["--no-clock", "--kafka-ca-file", str(cert)]
    options += ["--kafka-username", "desk", "--kafka-password", "kafka-secret"]
    options += ["--redis", f"rediss://:redis-secret@127.0.0.1:{port}?ssl_ca_certs={cert}"]
    stack = Stack(tmp_path, secured_kafka, workers=0, options=options)
    tls = (
        f"--port 0 --tls-port {port} --tls-auth-clients no --requirepass redis-secret --bind 127.0.0.1 --dir {tmp_path}"
    )
    files = ["--tls-cert-file", str(cert), "--tls-key-file", str(certificate / "key.pem")]
    if not shutil.which("redis-server"):
        lacking("redis-server, since the embedded one has no TLS")
    stack.spawn("secured-redis", ["redis-server", *tls.split(), *files])
    with stack:
        stack.add_worker("--log-format", "json")
        stack.client.publish([*one_hour_run(), price(40)])
        assert credits(stack.client) == [("P1", "2023-07-05", "1600.00", "final")]
        said = stack.workers[0].said()
    assert any("building generation" in json.loads(line)["message"] for line in said.splitlines())
    assert "secret" not in said


def test_a_wrong_password_is_named(secured_kafka, certificate):
    serve = [TALLYWATT, "serve", "--port", "0", "--kafka", secured_kafka, "--redis", "redis://127.0.0.1:1"]
    serve += ["--kafka-ca-file", certificate / "cert.pem", "--kafka-username", "desk", "--kafka-password", "wrong"]
    refused = subprocess.run(serve, capture_output=True, text=True, timeout=60)
    assert (refused.returncode, "Traceback" in refused.stderr) == (3, False)
    assert f"Kafka at {secured_kafka}" in refused.stderr
