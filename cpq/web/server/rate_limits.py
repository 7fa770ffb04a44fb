"""Limits on what one address may ask of the public routes.

Each worker counts for itself, unless `share_rate_limits` has them all count in the database.
"""

import math
import time

from flask import current_app, request
from limits import RateLimitItemPerMinute
from limits.storage import MemoryStorage
from limits.strategies import FixedWindowRateLimiter

from cpq.errors import RateLimitError
from cpq.store.accounts import request_counts
from cpq.store.instance import Instance


class RateLimits:
    def __init__(self, instance: Instance) -> None:
        self._limiter = FixedWindowRateLimiter(MemoryStorage())
        self._is_shared = instance.share_rate_limits
        self._per_minute = {
            "calculations": instance.public_calculations_per_minute,
            "quotes": instance.public_quotes_per_minute,
            "downloads": 6 * instance.public_quotes_per_minute,
        }

    def count(self, what: str, address: str) -> None:
        limit = RateLimitItemPerMinute(self._per_minute[what])
        if not limit.amount:
            return
        # A flood is turned away by each worker's own count, before it reaches the database.
        if not self._limiter.hit(limit, what, address):
            raise _refusal(what, self._limiter.get_window_stats(limit, what, address).reset_time)
        if self._is_shared:
            count, reset = request_counts.add_one(what, address)
            if count > limit.amount:
                raise _refusal(what, reset)


def _refusal(what: str, reset: float) -> RateLimitError:
    return RateLimitError(what, max(1, math.ceil(reset - time.time())))


def count_against_limit(what: str) -> None:
    current_app.extensions["cpq.rate_limits"].count(what, request.remote_addr or "")
