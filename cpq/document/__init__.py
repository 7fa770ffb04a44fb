"""The project document: the JSON that describes one product, and how it becomes a model.

`normalize` checks JSON against `schemas/` and `blocks/`. `compiler` then builds the model, with
`readers/` and `blocks/`. `edits` changes a draft by way of both. None of them changes its input.
"""
