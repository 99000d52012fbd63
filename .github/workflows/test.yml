name: Test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
          fetch-depth: 0
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          cache: npm
      - uses: actions/cache@v5
        with:
          path: data/raw
          key: all-pinned-${{ hashFiles('pipeline.config.ts', 'package-lock.json') }}
      - run: npm ci
      - name: Download the pinned files
        run: npm run ci:fetch
      - name: The committed reports are current
        run: |
          for analysis in paper global-2020; do
            node bin/demoscale.cjs verify "$analysis" --quick
            node bin/demoscale.cjs verify "$analysis"
          done
      - name: Say what changed
        if: ${{ !cancelled() }}
        env:
          BASE: ${{ github.event.pull_request.base.sha || github.event.before }}
        run: npm run --silent ci:summary -- "$BASE" paper global-2020 >> "$GITHUB_STEP_SUMMARY"
      - uses: quarto-dev/quarto-actions/setup@v2
      - run: .ci/run
        env:
          DEMOSCALE_MIRROR: ${{ github.workspace }}/data/raw
