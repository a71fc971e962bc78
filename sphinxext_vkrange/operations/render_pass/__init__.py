"""A render pass object, its framebuffer, and one instance of it."""
