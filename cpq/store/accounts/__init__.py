"""Who may use an instance: users, API keys, sign-ins, and the merchant's details."""
