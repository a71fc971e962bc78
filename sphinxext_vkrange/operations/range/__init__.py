"""VkImageSubresourceRange: on its own, and what the operations that take one share."""
