# Drafted from the catalogue's headers, and tried against its figures. No person has reviewed it.
# Compare `gearhouse report` with the pages, add `maker` and `title`, then remove `draft`.
format: 1
draft: true

tables:
  # Page 1. Power is taken to be at the input, by physics.
  ratings:
    view: ratings
    expect: {rows: 2}
    continues: down
    fields:
      model: {caption: 'BT \d+'}
      ratio: {column: Ratio}
      n1_rpm: {column: n 1}
      power_kw: {column: kW}
      torque_nm: {column: Nm}
      printed_n2_rpm: {column: n 2}
