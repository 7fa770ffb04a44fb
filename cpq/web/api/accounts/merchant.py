"""The routes of the merchant's details and of uploaded pictures."""

from typing import Annotated

from msgspec import Meta

from cpq.document.pictures import MAX_PICTURE_BYTES, Picture, PictureError
from cpq.errors import Fault, InvalidInputError
from cpq.records import Record, named
from cpq.selling.merchant import Merchant
from cpq.store.accounts import instance_settings
from cpq.store.accounts.instance_settings import MerchantSchema
from cpq.store.db.database import db
from cpq.store.projects import pictures
from cpq.web.access import Access
from cpq.web.routing.incoming import json_body, raw_body
from cpq.web.routing.resource import FILE, Resource

api = Resource("Merchant", "The merchant's details and uploaded pictures.")


@named("Picture")
class PictureLink(Record):
    id: str
    url: Annotated[str, Meta(description="For an `imageUrl` or the `logoUrl`. It needs no key.")]


@api.route("GET /merchant", Access.SELL, field="merchant")
def read_merchant() -> Merchant:
    """Read the merchant's name, address and logo"""
    return instance_settings.merchant()


@api.route("PUT /merchant", Access.OWN, body=MerchantSchema, field="merchant")
def change_merchant() -> Merchant:
    """Change the merchant's name, address or logo"""
    return instance_settings.change_merchant(json_body())


@api.route("POST /pictures", Access.EDIT, body=FILE, status=201, field="picture")
def upload_picture() -> PictureLink:
    """Upload a PNG, JPEG, WebP or GIF of up to 5 MB, as the whole body"""
    try:
        picture = Picture.read(raw_body(MAX_PICTURE_BYTES))
    except PictureError as error:
        raise InvalidInputError(Fault("invalid-picture", "", str(error))) from None
    pictures.add(picture)
    db.session.commit()
    return PictureLink(picture.id, picture.url)
