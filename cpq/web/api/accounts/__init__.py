"""The routes of users, sign-ins, API keys and the merchant's details."""
