extensions = ["sphinx_design", "sphinxext_vkrange"]
