"""Finding the blocks of a page in the program that they are taken from."""
