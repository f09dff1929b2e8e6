# Reads the bundled specimen, and the designer's report converted to text.
format: 1
maker: Rossi
title: Verification of an RC2I 630, with Rossi's factor tables
method: rossi-verification
power_at: output
recognise: [RC2I 630, '24 h/d']
# The converted dimension table is garbled, and it holds most of the report's figures.
max_quarantined: 0.8

tables:
  rating:
    view: ratings
    <<: &data_sheet
      transpose: true
      header_rows: 1
      find: {caption: 'RC2I \d+', contains: kW kNm kW}
      skip_rows: kNm
      decimal: ','
    expect: {rows: 1}
    fields:
      model: &model {caption: 'RC2I \d+'}
      nominal_ratio: {caption: 'i_? N (\d+)'}
      ratio: {column: Rapporto|Ratio}
      n1_rpm: {header: '(\d+) rpm'}
      power_kw: {column: '\d+ rpm'}
      torque_nm: {column: Coppia|torque, unit: kNm}
      inertia_kgm2: {column: inerzia|inertia}

  thermal power:
    view: thermal_ratings
    <<: *data_sheet
    fields: {model: *model, power_kw: {column: termica|thermal}, cooling: natural}

  running time:
    view: factors
    <<: &running_time
      header_rows: 2
      find: {header: Running time}
      ignore: [Description]
    expect: {rows: 15}
    fields:
      factor: running_time_factor
      load_class: &load_class {position: 1, map: {^a$: uniform, ^b$: moderate, ^c$: heavy}}
      hours_per_day: &hours {header: '(\d+) h/d'}
      value: {column: h/d}

  # The report checks its peak torque with the row of a uniform load.
  running time at the peak:
    view: factors
    <<: *running_time
    only_rows: ^a
    fields: {factor: peak_running_time_factor, hours_per_day: *hours, value: {column: h/d}}

  starts:
    view: factors
    header_rows: 2
    find: {header: starts/h}
    expect: {rows: 18}
    ignore: [{cells: '≤ 56'}, {cells: '^[\d,]+(\s[\d,]+)+$'}]
    fields:
      factor: starts_factor
      load_class: *load_class
      starts_per_hour: {header: '^\d+$'}
      value: {column: '\d+$', unless: n2}

  # The conversion stacked this table into two cells of the one above.
  output speed:
    view: factors
    header_ends: n2 min
    find: {header: n2 min}
    only_rows: '\d+ - \d+|≤ \d+'
    expect: {rows: 4}
    ignore: [{cells: '^[\w,]+$', unless: n2|Factor}]
    fields:
      factor: speed_factor
      n2_rpm: {column: n2 min, stacked: '\d+ - \d+|≤ \d+'}
      value: {position: -1, stacked: '[\d,]+'}

  oil quantity:
    view: oil_quantities
    find: {header: B3 B8}
    fields:
      model: {column: Size, each: '\d+', template: 'R C3I {}'}
      mounting: {header: '.+', row: 1, each: '[BV]\d'}
      litres: {column: 'B3 B8|B6, B7'}

  # Every converted row has more cells than the header, so all are quarantined. The specimen leaves the table out.
  dimensions:
    view: dimensions
    header_rows: 2
    find: {header: [A1, H2, Mass]}
    expect: {tables: 0}
    fields:
      model: {column: Size, each: '\d+', template: 'R C3I {}'}
      drawing: general
      symbol: {header: '.+', row: 1}
      unit: {header: kg, default: mm}
      value: {column: '.+', unless: Size}

constants:
  - {page: 2, quote: '(?:durata di|life of) (\d+) h', fields: {factor: rated_life, value: '{}', unit: h}}
  - page: 2
    quote: '(?:540 (?:·|\\cdot)|A fan multiplies it by) ([\d,]*\d)'
    fields: {factor: thermal_cooling, cooling: fan, value: '{}'}
  - page: 2
    quote: 'B3 (?:which )?is the standard'
    fields: {factor: thermal_mounting, mounting: [B3, B8], value: 1}
  - {page: 2, quote: '([\d,]+) \(B6', fields: {factor: thermal_mounting, mounting: B6, value: '{}'}}
  # V6 takes either factor, by where its bevel wheel lies: the lower one is safe.
  - {page: 2, quote: '([\d,]+) \(B7', fields: {factor: thermal_mounting, mounting: [B7, V5, V6], value: '{}'}}
  - page: 3
    quote: '([\d,]+) \(multi-cylinder'
    fields: {factor: engine_factor, prime_mover: engine_multi, value: '{}'}
  - page: 3
    quote: '([\d,]+) \(single-cylinder'
    fields: {factor: engine_factor, prime_mover: engine_single, value: '{}'}
  - {page: 3, quote: 'brake motors?.{0,60}? double', fields: {factor: brake_motor_starts, value: 2}}
  - page: 3
    quote: '(?:time on overload|overload may last) (\d+) s'
    fields: {factor: max_overload_time, value: '{}', unit: s}
  - {page: 3, quote: '(?:on starting|and a start) (\d+) s', fields: {factor: max_start_time, value: '{}', unit: s}}
