"""The body's signing key: a PKCS#12 file that the settings name. Only its public half is ever recorded."""

import os
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import lru_cache
from pathlib import Path

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.dates import day_text

_LEAST_RSA_BITS = 2048
_LONGEST_NAME_BYTES = 64  # X.509's limit on a common name
_WARNING_DAYS = 30


class UnusableKey(Exception):
    """Its message is for an operator, and never holds the password."""


@dataclass(frozen=True)
class SigningKey:
    private_key: rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey = field(repr=False)
    certificate: x509.Certificate
    chain: tuple[x509.Certificate, ...]

    @property
    def name(self) -> str:
        common_names = self.certificate.subject.get_attributes_for_oid(x509.NameOID.COMMON_NAME)
        return str(common_names[0].value) if common_names else self.certificate.subject.rfc4514_string()

    @property
    def fingerprint(self) -> str:
        return self.certificate.fingerprint(hashes.SHA256()).hex()

    @property
    def expires_at(self) -> datetime:
        return self.certificate.not_valid_after_utc

    @property
    def expires_soon(self) -> bool:
        return self.expires_at < timezone.now() + timedelta(days=_WARNING_DAYS)

    @property
    def is_self_signed(self) -> bool:
        return self.certificate.issuer == self.certificate.subject


def signing_key() -> SigningKey | None:
    """None only if no key is set. The file is read each time, so that replacing it needs no restart."""
    if not settings.EMICERT_SIGNING_KEY_FILE:
        return None
    try:
        content = Path(settings.EMICERT_SIGNING_KEY_FILE).read_bytes()
    except OSError as error:
        raise UnusableKey(_("The signing key's file cannot be read: %(cause)s.") % {"cause": error.strerror}) from None
    key = _opened(content, settings.EMICERT_SIGNING_KEY_PASSWORD)
    if key.expires_at < timezone.now():
        raise UnusableKey(_("The signing key expired on %(day)s.") % {"day": day_text(key.expires_at)})
    if timezone.now() < (start := key.certificate.not_valid_before_utc):
        raise UnusableKey(_("The signing key is not valid until %(day)s.") % {"day": day_text(start)})
    return key


@lru_cache(maxsize=1)
def _opened(content: bytes, password: str) -> SigningKey:
    try:
        private_key, certificate, chain = pkcs12.load_key_and_certificates(content, password.encode() or None)
    except (ValueError, UnsupportedAlgorithm):
        raise UnusableKey(_("The signing key's password is wrong, or its file is not PKCS#12.")) from None
    if private_key is None or certificate is None or private_key.public_key() != certificate.public_key():
        raise UnusableKey(_("The signing key's file must hold a private key and the certificate that goes with it."))
    if not isinstance(private_key, ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey) or (
        isinstance(private_key, rsa.RSAPrivateKey) and private_key.key_size < _LEAST_RSA_BITS
    ):
        raise UnusableKey(_("The signing key must be an elliptic-curve (ECDSA) key, or RSA of 2048 bits or more."))
    for usage in (one.value for one in certificate.extensions if isinstance(one.value, x509.KeyUsage)):
        if not (usage.content_commitment or usage.digital_signature):
            raise UnusableKey(_("The signing key's certificate does not allow it to sign documents."))
    return SigningKey(private_key, certificate, tuple(chain))


def write_self_signed_key(path: Path, *, name: str, password: str, years: int) -> None:
    """Readable by its owner alone. Raises FileExistsError sooner than replace a key."""
    private_key, now = ec.generate_private_key(ec.SECP256R1()), timezone.now()
    common_name = name.encode()[:_LONGEST_NAME_BYTES].decode(errors="ignore")
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, common_name)])
    signing_only = x509.KeyUsage(
        digital_signature=True,
        content_commitment=True,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        key_cert_sign=False,
        crl_sign=False,
        encipher_only=False,
        decipher_only=False,
    )
    certificate = (
        x509.CertificateBuilder(subject, subject, private_key.public_key(), x509.random_serial_number())
        .not_valid_before(now - timedelta(hours=1))  # another host's clock may be behind
        .not_valid_after(now + timedelta(days=round(365.25 * years)))
        .add_extension(signing_only, critical=True)
        .sign(private_key, hashes.SHA256())
    )
    encryption = serialization.BestAvailableEncryption(password.encode()) if password else serialization.NoEncryption()
    content = pkcs12.serialize_key_and_certificates(None, private_key, certificate, None, encryption)
    with open(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb") as file:
        file.write(content)
