"""Presenting a swapchain's image."""
