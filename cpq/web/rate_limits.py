"""Limits on what one address may ask of the public routes. Each worker counts for itself."""

import math
import time

from flask import current_app, request
from limits import RateLimitItemPerMinute
from limits.storage import MemoryStorage
from limits.strategies import FixedWindowRateLimiter

from cpq.errors import RateLimitError
from cpq.store.instance import Instance


class RateLimits:
    def __init__(self, instance: Instance) -> None:
        self._limiter = FixedWindowRateLimiter(MemoryStorage())
        self._per_minute = {
            "calculations": instance.public_calculations_per_minute,
            "quotes": instance.public_quotes_per_minute,
            "downloads": 6 * instance.public_quotes_per_minute,
        }

    def count(self, what: str, address: str) -> None:
        limit = RateLimitItemPerMinute(self._per_minute[what])
        if limit.amount and not self._limiter.hit(limit, what, address):
            reset = self._limiter.get_window_stats(limit, what, address).reset_time
            raise RateLimitError(what, max(1, math.ceil(reset - time.time())))


def count_against_limit(what: str) -> None:
    current_app.extensions["cpq.rate_limits"].count(what, request.remote_addr or "")
