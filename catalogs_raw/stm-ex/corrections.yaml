format: 1
corrections:
  - view: factors
    where: {factor: cooler_size, cooling: air, option: EX 4, value: '6'}
    field: power_kw
    printed: 452 ÷ 679
    should_read: 542 ÷ 679
    reason: Two digits are swapped. Cooler 5 ends at 541, and every other range starts where the one before ends.
