"""A compiled project and its parts: options, rules, settings and the order of evaluation."""
