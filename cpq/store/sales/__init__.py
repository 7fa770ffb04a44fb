"""What selling leaves behind: calculations, quotes, signing secrets and webhooks."""
