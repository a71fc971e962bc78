"""VkImageViewCreateInfo, and the use of a view in a descriptor or a framebuffer."""
