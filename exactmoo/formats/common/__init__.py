"""What the formats share: files, text, places in messages, and stand-ins for writing."""
