"""The logo at the small sizes of the masthead and the badge."""

import base64
import io
import logging
from functools import lru_cache

from django.core.files.storage import default_storage
from PIL import Image

from body.models import Identity

log = logging.getLogger(__name__)

# In pixels, at twice the size that is shown.
MASTHEAD, BADGE = (240, 72), (80, 56)


@lru_cache(maxsize=4)
def _scaled(stored_name: str, box: tuple[int, int]) -> bytes:
    output = io.BytesIO()
    with default_storage.open(stored_name) as file, Image.open(file) as picture:
        picture.thumbnail(box)
        picture.save(output, "PNG")
    return output.getvalue()


def small_logo(identity: Identity, box: tuple[int, int]) -> bytes:
    """Nothing if there is none. A lost file must not take the badge with it."""
    try:
        return _scaled(identity.logo_file.name, box) if identity.logo_file else b""
    except OSError:
        log.exception("The logo %s cannot be read", identity.logo_file.name)
        return b""


def badge_logo(identity: Identity) -> str:
    """As a data address, since an SVG that is shown as an image can fetch nothing."""
    content = small_logo(identity, BADGE)
    return f"data:image/png;base64,{base64.b64encode(content).decode()}" if content else ""
