"""vkCmdClearColorImage and vkCmdClearDepthStencilImage."""
