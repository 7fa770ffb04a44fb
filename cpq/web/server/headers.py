"""Adds the security headers, such as the content security policy, to each reply."""

from flask import Response, request

# Merchants' pictures may be on their own hosts; everything else comes from this server.
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
    "img-src 'self' data: https: http:; font-src 'self'; base-uri 'none'; form-action 'self'"
)


def add_security_headers(response: Response) -> Response:
    headers = response.headers
    headers["X-Content-Type-Options"] = "nosniff"
    if response.mimetype == "text/html":
        may_be_framed = request.endpoint == "pages.configurator" and response.status_code == 200
        framing = "" if may_be_framed else "; frame-ancestors 'none'"
        headers["Content-Security-Policy"] = _POLICY + framing
        headers["Referrer-Policy"] = "same-origin"
    headers.setdefault("Cache-Control", "no-store")
    return response
