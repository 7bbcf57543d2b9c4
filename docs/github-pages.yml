# Builds the static site and publishes it. Copy to .github/workflows/site.yml.
name: Publish the site

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read
  pages: write
  id-token: write

concurrency: site

jobs:
  publish:
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.12"
      # In a repository that is not a copy of sgica, put git+URL in place of the dot.
      - run: pip install .
      # Give one --link for each run of your own, or none.
      - run: sgica site _site --link 'r=80&s=6&theta=0.2&n=inf&seed=3'
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _site
      - id: deploy
        uses: actions/deploy-pages@v5
