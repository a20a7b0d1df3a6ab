name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: .ci/run

  publish:
    if: github.ref_type == 'tag'
    needs: test
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: read
      # JSR trusts the repository that the package is linked to, so there is no secret to keep.
      id-token: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - name: Check that the tag is the version
        run: |
          expected="v$(node -p 'require("./deno.json").version')"
          if [ "$GITHUB_REF_NAME" != "$expected" ]; then
            echo "Cannot publish $GITHUB_REF_NAME: deno.json is at $expected" >&2
            exit 1
          fi
      - run: node scripts/mark_side_effects.js src
      - run: npx -y deno@2 publish --no-lock --allow-dirty
