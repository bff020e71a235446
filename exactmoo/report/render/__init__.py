"""One module for each format of output: text, HTML, LaTeX, JSON and CSV."""
