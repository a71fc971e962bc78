"""VkSparseImageFormatProperties: the blocks and mip tails of a sparse image."""
