format: 1
corrections:
  - view: ratings
    where: {model: AC 40, ratio: 15.2}
    field: power_kw
    printed: '11,2'
    should_read: '1,12'
    reason: The comma has slipped.
