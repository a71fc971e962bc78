"""vkGetImageSubresourceLayout: where a subresource lies in memory."""
