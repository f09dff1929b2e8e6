format: 1
corrections:
  - view: gearmotors
    where: {model: FA62, motor: 80B4}
    field: power_kw
    printed: '0.55'
    should_read: '0.75'
    reason: >-
      The heading is that of the 0.55 kW motor 80A4, but each row names the 80B4, a 0.75 kW motor,
      and puts out 0.72 kW.
