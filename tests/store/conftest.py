from tests.web.sales.test_webhooks import receiver

__all__ = ["receiver"]
