extensions = ["myst_parser", "sphinxext_vkrange"]
