# The recipe alone: bring the PDF with `gearhouse add FILE --catalog boneng-c`.
format: 1
maker: Boneng
title: C series helical gearmotors
recognise: [Boneng, C Transmission capacity, C103, C216]

tables:
  # A right-hand page has no speed or nominal ratio. Where two models share a header, a red line parts them.
  ratings:
    view: ratings
    find: {header: Exact Ratio, unless: 'C\d{3}/C\d{3}'}
    continues: [down, across]
    expect: {tables: 6, rows: 600}
    ignore: &nominal [n 2N, Code]  # the nominal ratio over again, as a speed and as a code
    fields: &ratings
      model: {header: 'C\d{3}(?: C\d{3})?', each: 'C\d{3}', accent: true}
      n1_rpm: {column: n 1N}
      nominal_ratio: {column: i N}
      ratio: {column: i ex}
      torque_nm: {column: T 2N}
      power_kw: {column: P 1N}

  combined units:
    view: ratings
    find: {header: Exact Ratio, contains: 'C\d{3}/C\d{3}'}
    continues: [down, across]
    expect: {tables: 4}
    ignore: *nominal
    fields: {<<: *ratings, model: {band: 'C\d{3}/C\d{3}'}}

  # The figure in brackets holds from ten starts an hour.
  service factor:
    view: factors
    header_ends: ≤ 2
    skip_rows: brackets
    fields: &service_factor
      factor: service_factor
      load_class: {column: Load, map: {Uniform: uniform, Moderate: moderate, Heavy: heavy}}
      hours_per_day: {header: '.+', row: -1}
      starts_per_hour: '< 10'
      value: {cells: '[\d.]+ \( [\d.]+ \)', pattern: '^[\d.]+'}

  service factor with frequent starts:
    view: factors
    header_ends: ≤ 2
    skip_rows: brackets
    fields:
      <<: *service_factor
      starts_per_hour: '≥ 10'
      value: {cells: '[\d.]+ \( [\d.]+ \)', pattern: '\( ([\d.]+) \)'}

  motor powers:
    view: factors
    header_rows: 2
    find: {header: [4-pole Type, 6-pole Type]}
    ignore: [pole Type]
    fields: {factor: motor_power, option: {column: Power KW}, value: {column: Power KW}, unit: kW}

  input radial load:
    view: factors
    header_rows: 2
    find: {header: Fr 1}
    fields:
      factor: fr1_n
      model: &models_above {header: 'C\d{3}.*', each: 'C\d{3}'}
      option: {cells: 'AE\d'}
      value: {rest: true}
      unit: N

  output radial load:
    view: factors
    header_rows: 2
    find: {header: Fr 2}
    expect: {tables: 2}
    fields: {factor: fr2_n, model: *models_above, n2_rpm: {column: n 2N}, value: {rest: true}, unit: N}

  # Lengths (L), diameter (D) and masses (M) of each motor series, by the motor's power.
  motors:
    view: dimensions
    find: {header: [4-pole, MS, MH]}
    expect: {tables: 40}
    fields:
      model: {title: '(?:table for|^) (C\d{3}(?:/C?\d{3})?)$', each: 'C?(\d{3})', template: 'C{}'}
      drawing: motor
      _series: {header: 'M[SHPA]', optional: true}
      _power: {column: 4-pole}
      _ratios: {column: 速比}
      variant: {template: '{_series} {_power} kW, ratio {_ratios}'}
      symbol: {header: '[LM] \d|D', row: -1}
      unit: {header: 'M \d', map: {'M \d': kg}, default: mm}
      value: {rest: true}

  input flanges:
    view: dimensions
    find: {header: [Flange, e1, N1]}
    expect: {tables: 8}
    fields: &adapter
      model: &models_left {position: 1, each: 'C\d{3}'}
      drawing: input flange
      _adapter: {cells: '^A[A-Z] \d+'}
      _ratios: {column: 速比}
      variant: {template: '{_adapter}, ratio {_ratios}'}
      symbol: {header: 'Weight|^[A-Z] \d?$'}
      unit: {header: kg, default: mm}
      value: {rest: true}

  input shafts:
    view: dimensions
    find: {header: [Shaft, d1, E1]}
    expect: {tables: 2}
    fields:
      <<: *adapter
      drawing: input shaft
      _powers: {column: 功率}
      variant: {template: '{_adapter}, {_powers}, ratio {_ratios}'}

  combined unit length:
    view: dimensions
    start: 'Type C\d{3}/C\d{3}'
    transpose: true
    header_rows: 1
    expect: {tables: 2}
    fields:
      model: {column: Type, each: 'C\d{3}/C\d{3}'}
      drawing: combined unit
      variant: {column: Motor, template: 'motor {} kW'}
      symbol: L
      value: {column: ^L$}

  oil tank:
    view: dimensions
    find: {header: [Type, h1, h2]}
    fields: {model: *models_left, drawing: oil compensating tank, symbol: {header: '.+'}, value: {rest: true}}

  # The letters after the size are the housing: H on feet, F and S with a flange.
  oil quantity:
    view: oil_quantities
    find: {header: [Mounting, D1, D6]}
    continues: down
    expect: {tables: 2}
    fields:
      model: {position: 1, each: '(C\d{3})[FH]'}
      variant: {position: 1, pattern: 'C\d{3}([FH](?:/S)?)'}
      mounting: {header: 'D\d'}
      litres: {rest: true}

constants:
  - {page: 9, quote: '≤ (\d+) rpm', fields: {factor: max_input_speed, value: '{}', unit: rpm}}
  - {page: 9, quote: 'Ambient temperature (-\d+)', fields: {factor: min_ambient, value: '{}', unit: °C}}
  - {page: 9, quote: 'to (\d+) °C, ample', fields: {factor: max_ambient, value: '{}', unit: °C}}
  - {page: 9, quote: '(\d+) 米以下', fields: {factor: max_altitude, value: '{}', unit: m}}
  - {page: 9, quote: 'good ventilation', fields: {factor: thermal_cooling, cooling: enclosed, value: on request}}
  - {page: 9, quote: '1-stage: (\d+) %', fields: {factor: efficiency, model: C1.., value: '{}', unit: '%'}}
  - {page: 9, quote: '2-stage: (\d+) %', fields: {factor: efficiency, model: C2.., value: '{}', unit: '%'}}
  - {page: 9, quote: '3-stage: (\d+) %', fields: {factor: efficiency, model: C3.., value: '{}', unit: '%'}}
  - {page: 9, quote: 'f1 or P1N ≥', fields: {factor: torque_or_power, value: 1}}
  - {page: 13, quote: 'formula remains unchanged', fields: {factor: constant_torque, value: 1}}
