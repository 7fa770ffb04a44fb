"""The route that tells a load balancer whether this server can work."""

from sqlalchemy import select

from cpq.store.db.database import db
from cpq.web.access import Access
from cpq.web.routing.resource import Resource

api = Resource("Health", "For load balancers and monitors.", prefix="")


@api.route("GET /healthz", Access.ANYONE)
def check_health() -> None:
    """Answer 200 while the database can be reached, else 503"""
    db.session.execute(select(1))
