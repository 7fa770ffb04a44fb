"""What shoppers are shown of a project: its description, its drawing and its pricing page."""
