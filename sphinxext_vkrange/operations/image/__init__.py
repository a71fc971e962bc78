"""VkImageCreateInfo."""
