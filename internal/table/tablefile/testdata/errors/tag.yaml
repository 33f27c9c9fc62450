format: 1
name: tag
machines:
  door:
    rules:
      - if: !loud
