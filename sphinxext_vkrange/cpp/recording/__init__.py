"""What calls into Vulkan do: structures and commands into a trace of records."""
