name: wemi
description: Check a library catalogue, or any RDF, with wemi
inputs:
  wheels:
    description: A folder, or the address of a page, that has wemi's wheels
    required: true
  arguments:
    description: What follows `wemi`, divided at spaces
    default: validate --format github
runs:
  using: composite
  steps:
    - shell: bash
      env:
        WHEELS: ${{ inputs.wheels }}
        ARGUMENTS: ${{ inputs.arguments }}
      run: |
        python -m pip install --quiet --no-index --find-links "$WHEELS" --target "$RUNNER_TEMP/wemi" --upgrade wemi
        read -ra arguments <<<"$ARGUMENTS"
        "$RUNNER_TEMP/wemi/bin/wemi" "${arguments[@]}"
