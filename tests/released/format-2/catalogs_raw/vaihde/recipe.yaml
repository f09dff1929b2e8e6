# Drafted from the catalogue's labels, and tried against its figures. No person has reviewed it.
# Compare `gearhouse report` with the pages, add `maker` and `title`, then remove `draft`.
format: 1
draft: true

tables:
  # Page 1.
  ratings:
    view: ratings
    expect: {tables: 0}
    fields:
      model: {caption: 'KV \d+(?:\.\d+|,\d)?', fill: down}
      ratio: {label: i}
      printed_n2_rpm: {label: n2 rpm}
      torque_nm: {label: Nimellisvääntömomentti Nm}
      power_kw: {label: P1 kW}
    specifications: {}
    question:
      asks: 'At which input speed do these ratings hold? The output speeds suggest about 1400 rpm.'
      field: n1_rpm
      choices:
        '1400': 1400
      answer: 1400
