name: Reports

on: [push, pull_request]

permissions:
  contents: read

jobs:
  reports:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - name: The committed reports are current
        run: |
          for analysis in paper global-2020; do
            npx --no demoscale verify "$analysis" --commit HEAD --quick
            npx --no demoscale verify "$analysis" --commit HEAD
          done
      - name: Say what moved
        if: ${{ !cancelled() }}
        run: npm run --silent ci:summary -- "$BASE" paper global-2020 >> "$GITHUB_STEP_SUMMARY"
        env:
          BASE: ${{ github.event.pull_request.base.sha || github.event.before }}
      - name: Build every report
        if: ${{ !cancelled() }}
        run: npm run ci:rebuild
      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() }}
        with:
          name: reports
          path: reports/
