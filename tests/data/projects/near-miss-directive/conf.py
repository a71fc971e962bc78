extensions = ["sphinxext_vkrange"]
