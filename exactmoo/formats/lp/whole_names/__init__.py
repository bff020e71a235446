"""Names that the grammar of typed files would cut apart: finding them, and keeping them whole."""
