name: Plumbline
description: Judge a server against a safety specification, and fail the job when it breaks a requirement.
inputs:
  suites:
    description: The suites to run, separated by spaces.
    required: true
  config:
    description: A configuration file.
  target:
    description: The service root. It overrides the configuration.
  headers:
    description: "One 'Name: value' on each line."
  baseline:
    description: A file of known failures.
  shard:
    description: The part to run, as I/N.
  require-complete:
    description: Whether an incomplete verdict fails the job.
    default: 'false'
  out:
    description: The folder for the reports.
    default: plumbline-report
outputs:
  verdict:
    description: conformant, not-conformant or incomplete. Empty when the run could not start.
    value: ${{ steps.judge.outputs.verdict }}
  report:
    description: The folder that holds the reports.
    value: ${{ steps.judge.outputs.report }}
runs:
  using: composite
  steps:
    - name: Build Plumbline
      shell: bash
      working-directory: ${{ github.action_path }}
      run: npm run --silent setup
    # Inputs go through the environment, where no shell reads them as code.
    - name: Judge the target
      id: judge
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/ci/conformance.sh"
      env:
        PLUMBLINE_SUITES: ${{ inputs.suites }}
        PLUMBLINE_CONFIG: ${{ inputs.config }}
        PLUMBLINE_TARGET: ${{ inputs.target }}
        PLUMBLINE_HEADERS: ${{ inputs.headers }}
        PLUMBLINE_BASELINE: ${{ inputs.baseline }}
        PLUMBLINE_SHARD: ${{ inputs.shard }}
        PLUMBLINE_REQUIRE_COMPLETE: ${{ inputs.require-complete }}
        PLUMBLINE_OUT: ${{ inputs.out }}
