"""VkImageMemoryBarrier and VkImageMemoryBarrier2."""
