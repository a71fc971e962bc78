"""Whether barriers and waits order the accesses to each subresource."""
