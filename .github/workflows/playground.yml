# Publishes the playground on GitHub Pages, for a tag such as v0.1.0 or on request.
# In the repository's settings, the source of Pages must be GitHub Actions, and the environment github-pages must allow the tags.
# This workflow is linted, but has never been run.
name: Playground

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages

jobs:
  build:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    env:
      RUSTUP_TOOLCHAIN: "1.95"
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - name: Install Rust
        run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --target wasm32-unknown-unknown --no-self-update
      - name: Build
        run: ports/build web
      - uses: actions/upload-pages-artifact@v4
        with:
          path: target/ports/web

  publish:
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.pages.outputs.page_url }}
    steps:
      - id: pages
        uses: actions/deploy-pages@v4
