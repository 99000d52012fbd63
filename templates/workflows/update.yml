# Downloads the followed sources each week, and opens a pull request that says what changed.
#
# Turn on "Allow GitHub Actions to create and approve pull requests" under Settings, Actions, General.
# In a public repository, GitHub switches a schedule off after 60 days without activity. The Actions tab turns it on again.
name: Update

on:
  schedule:
    - cron: "23 5 * * 1"
  workflow_dispatch:

permissions:
  contents: write
  pull-requests: write

concurrency: update

jobs:
  update:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0
      # Co-authors may have added commits to it. The reports are rebuilt below, so their conflicts do not matter.
      - name: Go on from the open pull request
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          git config user.name "github-actions[bot]"
          git config user.email "41898282+github-actions[bot]@users.noreply.github.com"
          open=$(gh pr list --head data-update --state open --json number,isCrossRepository --jq '.[] | select(.isCrossRepository | not) | .number')
          if [ -z "$open" ]; then exit 0; fi
          base=$(git rev-parse HEAD)
          git switch data-update
          git config merge.rebuilt.driver true
          printf '%s merge=rebuilt\n' 'reports/**' 'data/locks/**' > .git/info/attributes
          git merge --message "Merge the default branch" "$base"
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          cache: npm
      - uses: actions/cache@v5
        with:
          path: data/raw
          key: pinned-${{ hashFiles('pipeline.config.ts', 'package-lock.json') }}
      - run: npm ci
      # The summary holds text from the data, so it only ever travels in a file.
      - name: Download and rebuild
        run: npx --no demoscale update --format markdown > "$RUNNER_TEMP/summary.md"
      # Other workflows on this pull request wait until a person approves them, so it is verified here.
      - name: Verify and propose the changes
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          git add --all
          if git diff --cached --quiet; then exit 0; fi
          npx --no demoscale verify --all
          git commit --quiet --message "Update the data"
          open=$(gh pr list --head data-update --state open --json number,isCrossRepository --jq '.[] | select(.isCrossRepository | not) | .number')
          if [ -n "$open" ]; then
            git push origin HEAD:refs/heads/data-update
            gh pr comment "$open" --body-file "$RUNNER_TEMP/summary.md"
          else
            # The branch is left over from a pull request that was merged or closed.
            git push --force origin HEAD:refs/heads/data-update
            gh pr create --head data-update --title "Update the data" --body-file "$RUNNER_TEMP/summary.md"
          fi
