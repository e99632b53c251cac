"""A PAdES signature (baseline B-B). It uses no time-stamping service, so it needs no network."""

import io

from asn1crypto import keys, x509
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers
from pyhanko_certvalidator.registry import SimpleCertificateStore

from certification.issuing.keys import SigningKey


def signed(pdf: bytes, key: SigningKey) -> bytes:
    own, *chain = (x509.Certificate.load(one.public_bytes(Encoding.DER)) for one in (key.certificate, *key.chain))
    private_key = key.private_key.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption())
    signer = signers.SimpleSigner(own, keys.PrivateKeyInfo.load(private_key), SimpleCertificateStore.from_certs(chain))
    signature = signers.PdfSignatureMetadata(
        field_name="Certification body",
        subfilter=fields.SigSeedSubFilter.PADES,
        md_algorithm="sha256",
        certify=True,
        docmdp_permissions=fields.MDPPerm.NO_CHANGES,
    )
    return signers.sign_pdf(IncrementalPdfFileWriter(io.BytesIO(pdf)), signature, signer).getvalue()
