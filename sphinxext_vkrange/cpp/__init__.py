"""C and C++ into drafts, by following simple values through the code. Nothing is executed."""
