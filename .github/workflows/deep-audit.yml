name: Deep audit

on:
  schedule:
    - cron: "17 3 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  audit:
    runs-on: ubuntu-latest
    timeout-minutes: 300
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: pip install .
      - run: pirouette-check audit --profile deep --seed random
      - uses: actions/upload-artifact@v6
        if: always()
        with:
          name: reports
          path: reports/latest
