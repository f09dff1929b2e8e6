format: 1
maker: Acme
tables:
  ratings:
    view: ratings
    header_rows: 1
    ignore: [Price]
    fields:
      model: {band: 'Size (AC \d+)'}
      ratio: {column: ^i$}
      n1_rpm: {header: 'n1 = (\d+)'}
      power_kw: {column: P}
      torque_nm: {column: T, unit: daNm}
  oil:
    view: oil_quantities
    fields:
      model: {column: Oil, each: 'AC \d+'}
      mounting: {header: '[BV]\d'}
      litres: {rest: true}
constants:
  - page: 1
    quote: 'thermal power by (\d,\d+)'
    fields: {factor: thermal_cooling, cooling: fan, value: '{}'}
