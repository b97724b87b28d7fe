# It runs the wemi on the PATH, so nothing is compiled. Files refer to each other's entities, so the
# sources of wemi.toml, or those given as `args`, are checked together.
- id: wemi
  name: wemi validate
  entry: wemi validate
  language: system
  pass_filenames: false
