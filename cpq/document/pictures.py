"""Checks uploaded pictures, and converts them to and from the data: URLs in a document."""

import base64
import hashlib
import re
from dataclasses import dataclass
from io import BytesIO
from typing import TYPE_CHECKING, Any

from marshmallow import ValidationError
from PIL import Image

from cpq.document.fields import MapOf, Text, about

if TYPE_CHECKING:
    from cpq.document.schemas.project import Document

MAX_PICTURE_BYTES = 5 * 1024 * 1024
LONGEST_DATA_URL = 2 * MAX_PICTURE_BYTES
MAX_PIXELS = 25_000_000
# No SVG: it can hold scripts.
_MEDIA_TYPES = {"PNG": "image/png", "JPEG": "image/jpeg", "WEBP": "image/webp", "GIF": "image/gif"}


class PictureError(ValueError):
    pass


@dataclass(frozen=True, slots=True)
class Picture:
    media_type: str
    content: bytes

    @property
    def id(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    @property
    def url(self) -> str:
        return f"/pictures/{self.id}"

    def to_data_url(self) -> str:
        return f"data:{self.media_type};base64,{base64.b64encode(self.content).decode()}"

    @classmethod
    def from_data_url(cls, url: str) -> "Picture":
        try:
            return cls.read(base64.b64decode(url.partition(";base64,")[2], validate=True))
        except ValueError as error:
            raise PictureError(f"Expected a picture as a base64 data: URL. {error}") from None

    @classmethod
    def from_checked_url(cls, url: str) -> "Picture":
        """From a document that has been read, without the time that checking it again takes."""
        media_type, _, encoded = url.removeprefix("data:").partition(";base64,")
        return cls(media_type, base64.b64decode(encoded))

    @classmethod
    def read(cls, content: bytes) -> "Picture":
        """Tell the type from the content, whatever the file was called."""
        if len(content) > MAX_PICTURE_BYTES:
            raise PictureError("A picture may be 5 MB at most.")
        too_large = PictureError("A picture may have 25 megapixels at most. Scale it down.")
        try:
            with Image.open(BytesIO(content), formats=list(_MEDIA_TYPES)) as image:
                if image.width * image.height > MAX_PIXELS:
                    raise Image.DecompressionBombError
                image.load()
                # Phones' JPEGs with a second, embedded picture are reported as MPO.
                return cls(_MEDIA_TYPES.get(image.format or "", "image/jpeg"), content)
        except Image.DecompressionBombError:
            raise too_large from None
        except (OSError, SyntaxError, ValueError):
            raise PictureError("This is not a whole PNG, JPEG, WebP or GIF picture.") from None


class Pictures(MapOf):
    """By id, as data: URLs."""

    def __init__(self) -> None:
        description = "The uploaded pictures that the project shows, so that an export is whole."
        super().__init__(Text(), Text(LONGEST_DATA_URL), metadata=about(description))

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> Any:
        urls = super()._deserialize(value, attr, data, **kwargs)
        for picture_id, url in urls.items():
            try:
                picture = Picture.from_data_url(url)
                if picture.id != picture_id:
                    raise PictureError("A picture's id must be the SHA-256 of its content.")
            except PictureError as error:
                raise ValidationError({picture_id: [str(error)]}) from None
            if not url.startswith(f"data:{picture.media_type};base64,"):
                urls[picture_id] = picture.to_data_url()
        return urls


def picture_id_in(url: str | None) -> str | None:
    match = re.fullmatch("/pictures/([0-9a-f]{64})", url or "")
    return match[1] if match else None


def picture_ids(document: "Document") -> list[str]:
    variants = (variant for option in document["optionBlocks"] for variant in option["variants"])
    layers = document["drawing"]["layers"] if "drawing" in document else []
    urls = [document.get("imageUrl"), *(v.get("imageUrl") for v in variants)]
    urls += [layer.get("imageUrl") for layer in layers]
    return list(dict.fromkeys(filter(None, map(picture_id_in, urls))))
