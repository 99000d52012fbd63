# Publishes the reports of the default branch. Under Settings, Pages, set the source to "GitHub Actions".
name: Pages

on: [push, workflow_dispatch]

permissions:
  contents: read

concurrency: pages-${{ github.ref }}

jobs:
  build:
    if: github.ref_name == github.event.repository.default_branch
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          cache: npm
      - uses: actions/cache@v5
        with:
          path: data/raw
          key: pinned-${{ hashFiles('pipeline.config.ts', 'package-lock.json') }}
      - run: npm ci
      - run: npx --no demoscale site site
      - uses: actions/upload-pages-artifact@v5
        with:
          path: site
  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
