"""The words of messages, and those of cards and pictures in a page's language."""
