"""One folder for each operation. `registry` lists them."""
