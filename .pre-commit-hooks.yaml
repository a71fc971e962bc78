- id: vkrange-scan
  name: vkrange scan
  description: Find faults in the Vulkan image code of Markdown, AsciiDoc, C and C++ files.
  entry: vkrange scan
  language: python
  files: (?i)\.(md|markdown|mdx|adoc|asciidoc|c|cc|cpp|cxx|c\+\+|h|hh|hpp|hxx|inl|mm|cppm|ixx)$
  require_serial: true # One run gives one line of counts.
