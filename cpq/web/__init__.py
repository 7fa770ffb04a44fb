"""The HTTP side: the JSON API and the pages."""

from cpq.web.app import create_app

__all__ = ["create_app"]
