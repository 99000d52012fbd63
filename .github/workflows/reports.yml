name: Reports

on:
  push:
    paths: [pipeline.config.ts, "data/**", "stages/**", "src/**", package-lock.json]
  pull_request:
    paths: [pipeline.config.ts, "data/**", "stages/**", "src/**", package-lock.json]

permissions:
  contents: read

jobs:
  rebuild:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci
      - run: npm run ci:rebuild
      - run: npm run --silent ci:summary -- "$BASE" >> "$GITHUB_STEP_SUMMARY"
        env:
          BASE: ${{ github.event.pull_request.base.sha || github.event.before }}
      - uses: actions/upload-artifact@v4
        with:
          name: reports
          path: reports/
