# Reads the bundled specimen, and the maker's catalogue converted to text.
format: 1
maker: STM
title: EX planetary gear units, selection and verification
method: stm-ex
recognise: ['EX\.\.\.1', RFW]

tables:
  running time:
    view: factors
    header_rows: 2
    find: {header: Prime mover}
    expect: {rows: 45}
    fields:
      factor: running_time_factor
      prime_mover:
        column: Prime mover
        fill: down
        map: {Electric: electric, 4-6: engine_multi, 1-3: engine_single}
      hours_per_day: {column: h/d}
      load_class: &load_class {header: '^[UMS]$', map: {U: uniform, M: moderate, S: heavy}}
      value: {column: '[UMS]$'}

  starts:
    view: factors
    header_rows: 1
    expect: {rows: 12}
    fields:
      factor: starts_factor
      starts_per_hour: {column: Starts/hour}
      load_class: *load_class
      value: {column: '^[UMS]$'}

  # The conversion stacked a sector's lines into one cell, and often moved their classes up beside the sector's name.
  # Each line begins with a capital. Where lines and classes do not pair up, they are quarantined.
  applications:
    view: applications
    header_rows: 1
    skip_rows: '(?-i:^[^a-z]*$)'
    fields:
      sector: {band: '(?-i:^[A-ZÄÖÜ -]{3,}(?<=[A-ZÄÖÜ]{3})$)'}
      application: {column: APPLICATION SECTOR, stacked: '(?-i:[A-Z][^A-Z]*[a-z])'}
      load_class:
        position: 1
        fill: down
        stacked: '[UMS](?:,[UMS])?'
        map: {S: heavy, M: moderate, U: uniform}  # of two classes, the more severe

  connection factor:
    view: factors
    transpose: true
    header_rows: 1
    fields:
      factor: connection_factor
      option:
        column: Drive member
        map: {Friction: friction_wheel, 'V belts?': v_belt, Toothed: toothed_belt, Spur: gear, 'Chains?': chain}
      value: {column: ^C$}

  highest input speed:
    view: factors
    header_ends: EX 4
    find: {header: n1 max}
    fields:
      factor: max_input_speed
      model: {column: Size, each: '\d+', template: 'EX {}'}
      option: {header: 'EX \d'}
      value: {column: 'EX \d'}
      unit: rpm

  # The conversion moved M3-M4 one column to the right, so the positions are told by their speed bands.
  mounting:
    view: factors
    header_ends: '1751'
    find: {header: M1-M2-M5-M6 M3-M4}
    expect: {tables: 2}
    fields:
      factor: thermal_mounting
      option: {position: 1, fill: down, each: 'EX\.\.\.(\d)', template: 'EX {}'}
      model: {position: 2, each: '\d+', template: 'EX {}'}
      mounting: {header: '.+', row: -1, map: {'175[01]': [M3, M4], '1000 - n1 max': [M1, M2, M5, M6]}}
      n1_rpm: {header: '.+', row: -1, map: {'> 1000 - n1 max': '> 1000', '1751 - n1 max': ≥ 1751}}
      value: {column: '1000|1751', fill: right}

  altitude:
    view: factors
    start: '^m 0'
    transpose: true
    fields: {factor: thermal_altitude, altitude_m: {column: ^m$}, value: {column: ^f a$}}

  running share:
    view: factors
    header_ends: S3%
    find: {header: S3%}
    fields: {factor: thermal_duty, duty_percent: {position: 1}, value: {position: 2}}

  ambient:
    view: factors
    start: 'Ambient temperature.* \d+ °C'
    transpose: true
    header_rows: 1
    fields: {factor: thermal_ambient, ambient_c: {column: Ambient temperature}, value: {column: 90 °C}}

  fan:
    view: factors
    header_rows: 1
    find: {header: Fan type}
    fields: {factor: thermal_cooling, cooling: fan, option: {position: 1}, value: {column: Notes}}

  coolers for one stage: &coolers
    view: factors
    header_ends: Q min
    find: {header: 'RF[WA]'}
    skip_rows: contact
    expect: {tables: 2}
    fields: &cooler
      factor: cooler_size
      cooling: {header: 'RF[WA]', map: {RFW: water, RFA: air}}
      value: {column: Size}
      option: EX 1
      power_kw: {column: EX 1}
  coolers for two stages: {<<: *coolers, fields: {<<: *cooler, option: EX 2, power_kw: {column: EX 2}}}
  coolers for three stages: {<<: *coolers, fields: {<<: *cooler, option: EX 3, power_kw: {column: EX 3}}}
  coolers for four stages: {<<: *coolers, fields: {<<: *cooler, option: EX 4, power_kw: {column: EX 4}}}

  water temperature:
    view: factors
    transpose: true
    fields: {factor: coolant_factor, cooling: water, ambient_c: {column: ^T water}, value: {column: ^fw$}}

  air temperature:
    view: factors
    transpose: true
    fields: {factor: coolant_factor, cooling: air, ambient_c: {column: ^T air}, value: {column: ^fc$}}

  sound level by speed:
    view: factors
    transpose: true
    fields: {factor: sound_speed_correction, n1_rpm: {column: ^n1}, value: {column: SPL}, unit: dB(A)}

  temperature classes:
    view: factors
    stop: ATEX
    transpose: true
    header_rows: 1
    fields:
      factor: atex_class_temperature
      option: {column: Temperature class, pattern: 'T\d'}
      value: {column: surface temperature, pattern: '^\d+'}
      unit: °C

constants:
  - {page: 2, quote: 'EX\.\.\.1 = ([\d.]*\d)', fields: {factor: efficiency, option: EX 1, value: '{}'}}
  - {page: 2, quote: 'EX\.\.\.2 = ([\d.]*\d)', fields: {factor: efficiency, option: EX 2, value: '{}'}}
  - {page: 2, quote: 'EX\.\.\.3 = ([\d.]*\d)', fields: {factor: efficiency, option: EX 3, value: '{}'}}
  - {page: 2, quote: 'EX\.\.\.4 = ([\d.]*\d)', fields: {factor: efficiency, option: EX 4, value: '{}'}}
  - page: 2
    quote: '(\d+) rpm \(tolerance'
    fields: {factor: sound_speed_correction, value: 0, unit: dB(A), n1_rpm: '{}'}
  - {page: 2, quote: 'tolerance \+(\d) dB', fields: {factor: sound_tolerance, value: '{}', unit: dB(A)}}
  - {page: 2, quote: 'adds? (\d) dB', fields: {factor: sound_fan_addition, value: '{}', unit: dB(A)}}
  - {page: 2, quote: 'n_? 1 = (\d+) \$? \[rpm\]', fields: {factor: rated_speed, value: '{}', unit: rpm}}
  - {page: 2, quote: 'h = (\d+) \$? \[hours\]', fields: {factor: rated_life, value: '{}', unit: h}}
  - page: 2
    quote: '(?:speed multipliers|speed increaser).{0,30}? by ([\d.]*\d)'
    fields: {factor: speed_increaser_factor, value: '{}'}
  - page: 2
    quote: 'brake (?:electric )?motor.{0,50}? (?:values for|by) (\d\.\d+)'
    fields: {factor: brake_motor_factor, value: '{}'}
  - {page: 2, quote: '(?:T_? 1 \^?\{?|exponent )(\d\.\d)', fields: {factor: torque_exponent, value: '{}'}}
  - {page: 2, quote: '10/3|frac\{10\}\{3\}', fields: {factor: radial_load_exponent, value: '3.333333333333'}}
  - {page: 4, quote: 'n_? 1 = 0 - (\d+) rpm', fields: {factor: thermal_reference_speed, value: '{}', unit: rpm}}
  - {page: 5, quote: 't_? a < (-\d+)', fields: {factor: min_ambient, value: '{}', unit: °C}}
  - {page: 5, quote: 'IEC (\d+)', fields: {factor: max_motor_frame, value: '{}'}}
  - {page: 5, quote: 'Gas (\d)G', fields: {factor: atex_category, value: '{}'}}
  - {page: 5, quote: '(\d+) °C \**? for IID', fields: {factor: atex_surface_temperature, value: '{}', unit: °C}}
  - {page: 5, quote: '°C and \+(\d+) °C', fields: {factor: atex_max_ambient, value: '{}', unit: °C}}
  - page: 5
    quote: 'torque limiter (?:and|or a) compact motor'
    fields: {factor: atex_excluded, option: [torque_limiter, compact_motor], text: not certified}
  - page: 5
    quote: 'EXV.{1,3} EXA.{1,5} EXO'
    fields: {factor: combined_series, option: [EXV, EXA, EXO], text: check the second gearbox's thermal power too}
  - page: 5
    quote: 'oil tank and (?:a )?breather'
    fields: {factor: expansion_tank, text: check whether the position needs an oil tank and a breather}
  - {page: 5, quote: 'red,? water-based?', fields: {factor: paint, text: red water-based primer against rust}}
