"""What there is to say about a model or a result, in blocks that any format can render."""
