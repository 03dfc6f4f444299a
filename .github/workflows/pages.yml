# Publishes the web page on GitHub Pages. In the repository's settings, under Pages, the source
# must be "GitHub Actions".
name: Publish the web page
on:
  push:
    branches: [main]
  workflow_dispatch:
permissions:
  contents: read
concurrency: pages
jobs:
  build:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 20
    steps:
      - run: apt-get update && apt-get install --yes --no-install-recommends ca-certificates make
      - uses: actions/checkout@v7
      - run: make web
      - run: mkdir site && cp build/web/faultline.html site/ && cp site/faultline.html site/index.html
      - uses: actions/upload-pages-artifact@v5
        with:
          path: site
  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.published.outputs.page_url }}
    steps:
      - id: published
        uses: actions/deploy-pages@v5
