"""Uploaded pictures, which are checked and drawn afresh before they are kept."""

import io
import uuid

from django.core.files.base import ContentFile
from django.db.models.fields.files import FieldFile
from django.http import FileResponse, Http404
from django.utils.translation import gettext as _
from PIL import Image, ImageOps

from accounts.refusals import Refusal

MAX_PICTURE_BYTES = 10 * 1024 * 1024
_MOST_PIXELS = 50_000_000


def _pixels(content: bytes, side: int, field: str) -> Image.Image:
    refusal = Refusal("bad_picture", _("The picture must be a JPEG, PNG or WebP of up to 10 MB."), field=field)
    try:
        with Image.open(io.BytesIO(content), formats=["JPEG", "PNG", "WEBP"]) as opened:
            if len(content) > MAX_PICTURE_BYTES or opened.width * opened.height > _MOST_PIXELS:
                raise refusal
            opened.thumbnail((side, side))
            return ImageOps.exif_transpose(opened).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise refusal from None


def redrawn(content: bytes, *, side: int, field: str) -> ContentFile:
    """A small JPEG of the pixels alone, so that nothing else in the file is ever published."""
    picture = _pixels(content, side, field)
    flat, output = Image.new("RGB", picture.size, "white"), io.BytesIO()
    flat.paste(picture, mask=picture)
    flat.save(output, "JPEG", quality=80)
    return ContentFile(output.getvalue(), name=f"{uuid.uuid4().hex}.jpg")


def redrawn_with_transparency(content: bytes, *, side: int, field: str) -> ContentFile:
    """The same as a PNG."""
    picture, output = _pixels(content, side, field), io.BytesIO()
    picture.info.clear()
    picture.save(output, "PNG")
    return ContentFile(output.getvalue(), name=f"{uuid.uuid4().hex}.png")


def picture_response(picture: FieldFile | None) -> FileResponse:
    if not picture:
        raise Http404
    return FileResponse(picture.open(), content_type="image/jpeg", headers={"Cache-Control": "private, max-age=60"})
