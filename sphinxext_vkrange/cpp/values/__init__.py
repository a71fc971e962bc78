"""Values, their types, and the variables that hold them."""
