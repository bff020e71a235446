"""Pictures: exact scenes, their scales, and the drawing of them with matplotlib."""
