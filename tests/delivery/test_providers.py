"""Providers that cannot be used, and private authorities."""

import ssl
from datetime import UTC, datetime

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from robot.demo.servers import Certificates, SmtpServer
from tests.rig import DAY, command


@pytest.mark.parametrize("address", ["cup@outlook.com", "cup@Hotmail.co.uk", "cup@club.onmicrosoft.com"])
def test_init_refuses_a_microsoft_mailbox(tmp_path, address):
    ran = command("--home", tmp_path, "init", "--contest", "kuban-2019", "--address", address)
    assert (ran.status, "not supported" in ran.err, list(tmp_path.iterdir())) == (2, True, [])


def test_doctor_says_that_microsoft_is_not_supported(rig, monkeypatch):
    rig.smtp.script("AUTH", "535 5.7.139 Authentication unsuccessful, basic authentication is disabled.")
    assert "Microsoft 365 are not supported" in rig.cli("doctor").out
    for client in ("Inbox", "Sender"):  # should the check fail, no provider is contacted
        monkeypatch.setattr(f"robot.service.upkeep.doctor.{client}", None)
    rig.configure(imap="imaps://outlook.office365.com")
    ran = rig.cli("doctor")
    assert (ran.status, "not supported" in ran.out) == (1, True)
    rig.configure(address="cup@outlook.com", imap=None)
    assert "not supported" in rig.cli("doctor").err


def home_made_certificates(folder):
    """As `openssl req` and `openssl x509` make them with the fewest options: no key usage, no key identifiers."""
    made, now = Certificates(folder), datetime.now(UTC)
    authority_key, key = ec.generate_private_key(ec.SECP256R1()), ec.generate_private_key(ec.SECP256R1())
    authority, server = x509.Name.from_rfc4514_string("CN=Club"), x509.Name.from_rfc4514_string("CN=localhost")
    for path, subject, public, extension in (
        (made.ca_file, authority, authority_key.public_key(), x509.BasicConstraints(True, None)),
        (made.cert_file, server, key.public_key(), x509.SubjectAlternativeName([x509.DNSName("localhost")])),
    ):
        builder = x509.CertificateBuilder(authority, subject, public, x509.random_serial_number(), now - DAY, now + DAY)
        certificate = builder.add_extension(extension, critical=False).sign(authority_key, hashes.SHA256())
        path.write_bytes(certificate.public_bytes(serialization.Encoding.PEM))
    form = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    made.key_file.write_bytes(key.private_bytes(*form))
    return made


def test_a_home_made_authority_is_trusted_on_a_strict_python_too(rig, tmp_path, monkeypatch):
    def as_in_python_3_13(create=ssl.create_default_context, **options):
        context = create(**options)
        context.verify_flags |= ssl.VERIFY_X509_STRICT
        return context

    monkeypatch.setattr(ssl, "create_default_context", as_in_python_3_13)
    made = home_made_certificates(tmp_path / "club")
    with SmtpServer(made) as smtp:
        rig.configure(smtp=smtp.url.replace("127.0.0.1", "localhost"), ca_file=str(made.ca_file))
        shown = rig.cli("doctor").out
        assert "ok    SMTP" in shown
        assert f"Only the authorities in {made.ca_file} are trusted" in shown  # of the IMAP server, which has another
        rig.configure(smtp=smtp.url)
        assert "mismatch" in rig.cli("doctor").out
