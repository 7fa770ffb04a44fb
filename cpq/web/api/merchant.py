from cpq.document.fields import Json
from cpq.document.pictures import MAX_PICTURE_BYTES, Picture, PictureError
from cpq.errors import Fault, InvalidInputError
from cpq.store.accounts import instance_settings
from cpq.store.accounts.instance_settings import MerchantSchema
from cpq.store.db.database import db
from cpq.store.projects import pictures
from cpq.web.access import Access
from cpq.web.api.shapes import Shape, nested, text
from cpq.web.routing.incoming import json_body, raw_body
from cpq.web.routing.resource import FILE, Resource

api = Resource("Merchant", "The merchant's details and uploaded pictures.")

_MERCHANT = {"merchant": nested(MerchantSchema)}


class PictureSchema(Shape):
    id = text()
    url = text(metadata={"description": "For an `imageUrl` or the `logoUrl`. It needs no key."})


@api.route("GET /merchant", Access.SELL, reply=_MERCHANT)
def read_merchant() -> Json:
    """Read the merchant's name, address and logo"""
    return {"merchant": instance_settings.merchant()}


@api.route("PUT /merchant", Access.OWN, body=MerchantSchema, reply=_MERCHANT)
def change_merchant() -> Json:
    """Change the merchant's name, address or logo"""
    return {"merchant": instance_settings.change_merchant(json_body())}


@api.route(
    "POST /pictures", Access.EDIT, body=FILE, reply={"picture": nested(PictureSchema)}, status=201
)
def upload_picture() -> Json:
    """Upload a PNG, JPEG, WebP or GIF of up to 5 MB, as the whole body"""
    try:
        picture = Picture.read(raw_body(MAX_PICTURE_BYTES))
    except PictureError as error:
        raise InvalidInputError(Fault("invalid-picture", "", str(error))) from None
    pictures.add(picture)
    db.session.commit()
    return {"picture": {"id": picture.id, "url": picture.url}}
