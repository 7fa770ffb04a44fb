from tests.web.test_webhooks import receiver

__all__ = ["receiver"]
