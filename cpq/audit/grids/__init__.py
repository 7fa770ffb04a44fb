"""Reads the prices of a table as lines along its sizes, to tell which of them do not fit."""
