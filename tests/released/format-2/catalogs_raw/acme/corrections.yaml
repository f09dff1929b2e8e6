format: 1
corrections:
  - view: ratings
    release: '2026'
    where: {model: AC 40, ratio: 15}
    field: power_kw
    printed: '10.3'
    should_read: '1.03'
    reason: The point has slipped.
