# Reads the bundled specimen, and the maker's guide converted to text.
format: 1
title: General information on selecting gear units
method: general-guide
recognise: [STARTS-UP/HOUR, 'Dt \(min\)']

tables:
  service factor:
    view: factors
    header_rows: 2
    find: {header: STARTS-UP/HOUR}
    stop: APPLICATIONS
    expect: {tables: 3, rows: 108}
    fields:
      factor: service_factor
      load_class: {column: Load class, fill: down, map: {^A$: uniform, ^B$: moderate, ^C$: heavy}}
      hours_per_day: {column: h/d}
      starts_per_hour: {header: '^\d+$'}
      value: {column: '\d+$'}

  applications:
    view: applications
    start: APPLICATIONS
    header_rows: 1
    expect: {tables: 3}
    ignore: [{position: [2, 4], cells: '\w*[^s]$'}]
    fields:
      load_class: {position: 1, fill: down, map: {Uniform: uniform, Moderate: moderate, Heavy: heavy}}
      # Of the three languages, only the English plurals end in s.
      application: {cells: '[a-z]+s$'}

  ambient:
    view: factors
    transpose: true
    fields: {factor: thermal_ambient, ambient_c: {column: ^Tc}, value: {column: ^ft$}}

  running minutes:
    view: factors
    transpose: true
    fields: {factor: thermal_duty, duty_percent: {column: ^Dt, unit: min/h}, value: {column: ^fu$}}

  oil grades:
    view: factors
    header_rows: 2
    find: {header: [MINERAL OIL, SYNTHETIC OIL]}
    stop: '^MINERALE?( /|$)|SHELL'
    fields:
      factor: oil_grade
      _base: {header: '.+', row: 1, fill: right, map: {MINERAL: mineral, SYNTHETIC: synthetic}}
      option: {header: '^\d+$', template: '{_base} {}'}
      ambient_c: {cells: '\d+°'}
      value: {header: '^\d+$'}
      unit: ISO VG

  # The conversion moved each row by a different number of columns, so nothing here goes by its column:
  # the grade comes from the oil's name, and a name that gives none is quarantined.
  oils:
    view: lubricants
    header_rows: 3
    find: {header: [MINERAL OIL, SYNTHETIC OIL]}
    ignore: [{position: [1, 2, 3]}]
    fields:
      brand: {band: '(?-i:^(?!PAG|PAO|MINERAL)[A-ZÜ]{2,}$)'}
      base: {band: '^(MINERAL)E?(?: /.*)?$|^(PA[GO])$', map: {MINERAL: mineral, PAG: PG, PAO: PAO}}
      product: {cells: '\w*\d+'}
      iso_vg:
        cells: '\w*\d+'
        map: {'\w*460|634': 460, '\w*320|632': 320, '\w*220|630': 220, '\w*150|629': 150}

constants:
  - page: 2
    quote: '([\d.]+) (?:must be applied for a several-cylinder|with several cylinders)'
    fields: {factor: engine_factor, prime_mover: engine_multi, value: '{}'}
  - page: 2
    quote: '([\d.]+) (?:for a single-cylinder|with one cylinder)'
    fields: {factor: engine_factor, prime_mover: engine_single, value: '{}'}
  - {page: 2, quote: '(?:self-braking|brake motor).{0,30}? twice', fields: {factor: brake_motor_starts, value: 2}}
  - {page: 3, quote: 'n_? 1 = (\d+)', fields: {factor: rated_speed, value: '{}', unit: rpm}}
  - {page: 3, quote: 'overload (?:up to|of) (\d+) %', fields: {factor: overload_share, value: '{}', unit: '%'}}
  - page: 3
    quote: '(?:for max\.|runs of up to) ([\d.]+) hours'
    fields: {factor: thermal_exempt_run, value: '{}', unit: h}
  - {page: 3, quote: '1 [–-] (\d) hours', fields: {factor: cool_down_pause, value: '{}', unit: h}}
  - page: 3
    quote: 'fv = ([\d.]+) (?:forced cooling with specific|with its own) fan'
    fields: {factor: thermal_cooling, cooling: fan, value: '{}'}
  - page: 3
    quote: 'fv = ([\d.]+) (?:forced cooling secondary|in the draught)'
    fields: {factor: thermal_cooling, cooling: secondary_fan, value: '{}'}
  - page: 3
    quote: 'fv = ([\d.]+) (?:natural cooling|in still air)'
    fields: {factor: thermal_cooling, cooling: natural, value: '{}'}
  - page: 3
    quote: 'fv = ([\d.]+) (?:in a closed|when boxed in)'
    fields: {factor: thermal_cooling, cooling: enclosed, value: '{}'}
  - page: 4
    quote: 'first (\d+) - \d+ (?:operating )?hours'
    fields: {factor: oil_change, option: 'mineral, first fill', value: '{}', unit: h}
  - page: 4
    quote: '(?:and change after|then every) (\d+)'
    fields: {factor: oil_change, option: mineral, value: '{}', unit: h}
  - page: 4
    quote: '(?:take place after|synthetic oil every) (\d+)'
    fields: {factor: oil_change, option: synthetic, value: '{}', unit: h}
  - {page: 3, quote: 'half-way (?:point|along)', fields: {factor: output_load_position, value: 0.5}}
  # No approved oil is for a colder site.
  - {page: 4, quote: '(-\d+)° (?:a|to) 70°', fields: {factor: min_ambient, value: '{}', unit: °C}}
