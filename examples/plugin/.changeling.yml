version: 1
plugins:
  - ./permits.mjs
