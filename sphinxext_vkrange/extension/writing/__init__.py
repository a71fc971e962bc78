"""Writing pages: examples, quotations and coverage tables as nodes or as HTML."""
