"""Dynamic rendering: `vkCmdBeginRendering`, its render area and its attachments."""
