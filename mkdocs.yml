site_name: fca-dynamic
strict: true
theme:
  name: readthedocs
  highlightjs: false
nav:
  - index.md
  - from-concepts.md
  - from-pandas.md
  - from-the-paper.md
  - workbench.md
  - glossary.md
  - choosing.md
  - results.md
  - edits.md
  - command-line.md
  - formats.md
  - reference.md
  - how-it-works.md
  - performance.md
  - comparison.md
  - contributing.md
validation:
  anchors: warn
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            allow_inspection: false
            docstring_options: { returns_multiple_items: false, returns_named_value: false }
            filters: ["!^_"]
            heading_level: 3
            inherited_members: true
            show_bases: false
            show_root_full_path: false
            show_root_heading: true
            show_source: false
