"""A project's logo. It is decoded and drawn anew, so nothing but its pixels is stored or served."""

import io

from PIL import Image, ImageOps

from analysis.documents import invalid
from worksheets.history.editing import Edit
from worksheets.reports.models import Logo

MAX_LOGO_BYTES = 5 * 2**20
MAX_LOGO_PIXELS = 25_000_000
_STORED_SIZE = (900, 300)
_TOO_MANY_PIXELS = f"A logo may have {MAX_LOGO_PIXELS // 10**6} million pixels. Scale it down."


def set_logo(edit: Edit, content: bytes) -> None:
    Logo.objects.update_or_create(project=edit.project, defaults={"content": _redrawn(content)})


def remove_logo(edit: Edit) -> None:
    Logo.objects.filter(project=edit.project).delete()


def logo_of(project_id: int) -> bytes | None:
    content = Logo.objects.filter(project=project_id).values_list("content", flat=True).first()
    return None if content is None else bytes(content)


def _redrawn(content: bytes) -> bytes:
    if len(content) > MAX_LOGO_BYTES:
        raise invalid(f"A logo may have {MAX_LOGO_BYTES // 2**20} MB. Save it smaller.", "logo")
    try:
        image = Image.open(io.BytesIO(content), formats=("PNG", "JPEG"))
        picture = _upright(image) if image.width * image.height <= MAX_LOGO_PIXELS else None
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        picture = None
    except (OSError, SyntaxError, ValueError):
        raise invalid("This is not a whole PNG or JPEG image. Save the logo as one of them.", "logo") from None
    if picture is None:
        raise invalid(_TOO_MANY_PIXELS, "logo")
    picture.thumbnail(_STORED_SIZE)
    picture.info.clear()
    output = io.BytesIO()
    picture.save(output, "PNG")
    return output.getvalue()


def _upright(image: Image.Image) -> Image.Image:
    if image.mode == "I;16":  # Converting would cut the greys off at 255.
        image = image.point(lambda grey: grey / 256)
    return ImageOps.exif_transpose(image).convert("RGBA")
