site_name: circulants
strict: true
theme:
  name: readthedocs
  highlightjs: false
extra_css: [style.css]
exclude_docs: "*.py*"
validation:
  omitted_files: warn
  anchors: warn
nav:
  - index.md
  - results.md
  - checking.md
  - determinants.md
  - linalg.md
  - files.md
  - good-rows.md
  - masks.md
  - lifting.md
  - long-searches.md
  - The method: method.md
  - rounding.md
  - benchmarks.md
  - limits.md
  - paper.md
  - reference.md
  - contributing.md
markdown_extensions:
  - pymdownx.superfences
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            members_order: source
            show_bases: false
            show_root_heading: true
            show_source: false
