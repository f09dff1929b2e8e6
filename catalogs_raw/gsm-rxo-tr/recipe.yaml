# Reads the bundled specimen, and the maker's catalogue converted to text.
format: 1
maker: GSM
title: RXO/800/TR gear units for cooling towers
method: gsm-rxo-tr
recognise: [RXO/800/TR, RXO1 802]
dimension_letters:
  output_shaft: {symbol: T, drawing: output shaft}
  centre_height: {symbol: H, drawing: general}

tables:
  ratings:
    view: ratings
    expect: {tables: 12, rows: 700}
    fields:
      model: {caption: 'RXO1 8\d\d'}
      mass_kg: {caption: 'Kg (\d+)', optional: true}
      ratio: {column: ir}
      inertia_kgm2: {column: J1}
      n1_rpm: {header: 'n1 = (\d+)', in_order: true}
      printed_n2_rpm: {column: n 2}
      power_kw: {column: P kW}
      torque_nm: {column: T N}
      fr1_n: {column: Fr 1, unit: kN}
      fr2_n: {column: Fr 2, unit: kN}
      fa2_n: {column: Fa 2, unit: kN}

  thermal power:
    view: thermal_ratings
    find: {caption: 'P tN', header: [802, 804], unless: 'ir|mm|B'}
    fields:
      model: &size_above {header: '8\d\d', template: 'RXO1 {}'}
      power_kw: {rest: true}
      cooling: natural

  altitude:
    view: factors
    transpose: true
    fields: {factor: thermal_altitude, altitude_m: {column: ^m$}, value: {column: ^fa$}}

  running time:
    view: factors
    transpose: true
    fields: {factor: thermal_duty, duty_percent: {column: ^S3}, value: {column: ^fd$}}

  ambient:
    view: factors
    transpose: true
    fields: {factor: thermal_ambient, ambient_c: {column: Ambient temperature}, value: {column: ^fp$}}

  fan:
    view: factors
    header_rows: 1
    find: {header: Fan type}
    fields: {factor: thermal_cooling, cooling: fan, value: {column: ^ff$}}

  lowest input speed:
    view: factors
    header_rows: 1
    find: &lowest_speed {header: Sizes, contains: n1 min}
    skip_rows: No Limit
    ignore: [{cells: n1 min}]
    fields:
      factor: min_input_speed
      model: &sizes {cells: '^8\d\d(-8\d\d)*$', position: [1, 2], each: '8\d\d', template: 'RXO1 {}'}
      ratio: &ratio_band {header: '.*i [<≤>].*'}
      value: {column: 'i [<>]'}
      unit: rpm

  no lowest input speed:
    view: factors
    header_rows: 1
    find: *lowest_speed
    only_rows: No Limit
    ignore: [{cells: n1 min}]
    fields:
      factor: min_input_speed
      model: *sizes
      value: {column: '13,6 < i', map: {No Limit: 0}}
      unit: rpm

  input load position:
    view: factors
    find: {header: [802, 824], contains: '^B \d+'}
    ignore: [{cells: ^B$}]
    fields:
      factor: input_load_coefficient
      model: {header: '8\d\d', template: 'RXO1 {}', in_order: true}
      value: {rest: true}
      unit: mm

  # The length that the load's position is measured against.
  input shaft length:
    view: factors
    header_rows: 2
    find: {header: [Keyway, S a11]}
    fields:
      factor: input_shaft_length
      model: {position: 1, template: 'RXO1 {}'}
      value: {column: S a11}
      unit: mm

  output load distance:
    view: factors
    find: {header: [802, 824], contains: '^X -? \[mm\]'}
    ignore: [{cells: ^X}]
    fields: {factor: output_load_distance, model: *size_above, value: {rest: true}, unit: mm}

  back-stop torque:
    view: factors
    header_rows: 1
    fields:
      factor: backstop_torque
      model: &size {position: 1, cells: '^8\d\d$', template: 'RXO1 {}'}
      ratio: *ratio_band
      value: {column: 'i [<>]'}
      unit: Nm
    find: {header: T 1a}

  temperature classes:
    view: factors
    start: Temperature class.* T1
    stop: ATEX
    transpose: true
    header_rows: 1
    fields:
      factor: atex_class_temperature
      option: {column: Temperature class, pattern: 'T\d'}
      value: {column: surface temperature, pattern: '^\d+'}
      unit: °C

  vibration:
    view: factors
    find: {header: [802, 824], contains: mm/s}
    fields: {factor: vibration, model: *size_above, value: {column: '8\d\d', fill: right}, unit: mm/s}

  sound level:
    view: factors
    header_rows: 2
    find: {header: [i ≤ 14, i > 14]}
    stop: ^n1
    fields: {factor: sound_level, model: *size, ratio: *ratio_band, value: {column: 'i [≤>]'}, unit: dB(A)}

  sound level by speed:
    view: factors
    start: '^n1 \['
    transpose: true
    fields: {factor: sound_speed_correction, n1_rpm: {column: ^n1}, value: {column: SPL}, unit: dB(A)}

  # Below 1000 rpm the conversion ran two lubrication systems together. Those rows match no word of `map`.
  viscosity:
    view: factors
    header_rows: 2
    fields:
      factor: viscosity
      n1_rpm: {column: Input speed, fill: down}
      power_kw: {column: Absorbed power, fill: down}
      option: {column: Lubrication system, fill: down, map: {Forced or Oil splash: forced or splash}}
      ratio: *ratio_band
      value: {column: 'i [≤>] 10'}
      unit: ISO VG

  oils:
    view: lubricants
    header_rows: 3
    fields:
      brand: {column: Manufacturer}
      product: {column: ISO VG}
      base: {header: '.+', row: 1, fill: right, map: {Mineral: mineral, PAO: PAO, PG: PG}}
      iso_vg: {header: '\d+', row: 3}

  food-grade oils:
    view: lubricants
    header_rows: 0
    find: {caption: Food-grade synthetic}
    fields:
      brand: {position: 1}
      product: {cells: '\d{3}$'}
      iso_vg: {cells: '\d{3}$', pattern: '\d{3}$'}
      base: food-grade synthetic

  oil quantity:
    view: oil_quantities
    header_rows: 2
    find: {header: Lubricant quantity}
    fields: {model: *size_above, mounting: {position: 1}, litres: {column: '8\d\d'}}

  general dimensions:
    view: dimensions
    header_rows: 2
    find: {header: [DC, Fp]}
    fields: &dimensions
      model: *size
      drawing: general
      # A letter's tolerance class (H h11, S a11) is printed as its subscript.
      symbol: {header: '^(?:Ø )?(.+?) (?:[ah]11)?$', row: -1}
      _class: {header: '^.+? ([ah]11)$', row: -1, optional: true}
      unit: {header: Kg, default: mm}
      value: {rest: true, template: '{} {_class}'}

  input shaft:
    view: dimensions
    header_rows: 2
    find: {header: [Keyway, S a11]}
    fields: {<<: *dimensions, drawing: input shaft}

  output shaft:
    view: dimensions
    header_rows: 2
    find: {header: [Keyway, R a11]}
    fields: {<<: *dimensions, drawing: output shaft}

  fan dimensions:
    view: dimensions
    header_rows: 2
    find: {header: [G1, DV]}
    ignore: [{cells: '\d+ [jkm]6'}]  # the input shaft again
    fields:
      <<: *dimensions
      drawing: fan
      symbol: {header: '^(?:Ø )?([A-Z]\w?)$', row: -1}
      value: {column: 'G[12]|DB|DV'}

  # What a fan leaves free of the input shaft.
  fan shaft end:
    view: factors
    header_rows: 2
    find: {header: [G1, DV]}
    ignore: [{cells: '\d+ [jkm]6'}]
    fields:
      factor: fan_shaft_end
      model: *size
      ratio: {header: 'i [<>] \d+', row: -1}
      value: {column: 'i [<>] \d+'}
      unit: mm

  back-stop dimensions:
    view: dimensions
    header_rows: 2
    find: {header: [NR, SR]}
    fields: {<<: *dimensions, drawing: back-stop}

constants:
  - page: 23
    quote: '(?:units|series) for cooling towers?'
    fields: {factor: intended_use, option: [cooling towers, cooling-tower fans], text: 'yes'}
  - {page: 23, quote: '(?:lifetime of|Gears last) (\d+),000', fields: {factor: gear_life, value: '{}000', unit: h}}
  - page: 23
    quote: '(?:Output axis: Lnm =|output bearings) (\d+)[.,]000'
    fields: {factor: output_bearing_life, value: '{}000', unit: h}
  # The shortest of the three lives is the unit's.
  - page: 23
    quote: '(?:intermediate axis: Lnm =|other bearings) (\d+)[.,]000'
    fields: {factor: rated_life, value: '{}000', unit: h}
  - page: 23
    quote: '(?:Circa/Approx\.|dry film of) (\d+) micron(?=.{0,60}? industrial)'
    fields: {factor: paint, option: 'type 3, industrial', value: '{}', unit: µm}
  - page: 23
    quote: '(?:Circa/Approx\.|dry film of) (\d+) micron(?=.{0,70}? marin[eo])'
    fields: {factor: paint, option: 'type 4, marine', value: '{}', unit: µm}
  - {page: 2, quote: 'RD \(%\).{0,45}?RX[O0]1:? (\d+)', fields: {factor: efficiency, value: '{}', unit: '%'}}
  - {page: 2, quote: 'adds? (\d) dB', fields: {factor: sound_fan_addition, value: '{}', unit: dB(A)}}
  - {page: 3, quote: 'n1 > (\d+)', fields: {factor: max_input_speed, value: '{}', unit: rpm}}
  - {page: 3, quote: 'Fa input ≤ Fr1 × ([\d,]+)', fields: {factor: input_axial_share, value: '{}'}}
  - {page: 4, quote: '(?:from|equal to) (\d+) rpm', fields: {factor: fan_min_speed, value: '{}', unit: rpm}}
  - {page: 4, quote: 'ta < (-\d+) °C', fields: {factor: min_ambient, value: '{}', unit: °C}}
  - page: 2
    quote: '(\d+) rpm (?:\(tolerance|and 1 m)'
    fields: {factor: sound_speed_correction, value: 0, unit: dB(A), n1_rpm: '{}'}
  - page: 2
    quote: '(?:tolerance \+|hold within )(\d) dB'
    fields: {factor: sound_tolerance, value: '{}', unit: dB(A)}
  - page: 5
    quote: '(?:A richiesta -|822 and 824:) on request'
    fields: {factor: backstop_torque, model: [RXO1 822, RXO1 824], value: on request}
  - {page: 5, quote: 'Gas (\d)G', fields: {factor: atex_category, value: '{}'}}
  - {page: 5, quote: '(\d+) °C for IID', fields: {factor: atex_surface_temperature, value: '{}', unit: °C}}
  - {page: 5, quote: '°C and \+(\d+) °C', fields: {factor: atex_max_ambient, value: '{}', unit: °C}}
  - page: 5
    quote: 'Kr = (\d) (?:Ruota|for a chain)'
    fields: {factor: rim_force_factor, option: chain, value: '{}'}
  - page: 5
    quote: '([\d.]+) (?:Ingranaggio Gear|for a gear)'
    fields: {factor: rim_force_factor, option: gear, value: '{}'}
  - page: 5
    quote: '([\d.]+) (?:- Cinghie dentate|for a toothed belt)'
    fields: {factor: rim_force_factor, option: toothed_belt, value: '{}'}
  - page: 5
    quote: '([\d.]+) (?:- Cinghie trapezoidali|for a V belt)'
    fields: {factor: rim_force_factor, option: v_belt, value: '{}'}
  - page: 5
    quote: '([\d.]+) (?:- Ruote di frizione|for a friction wheel)'
    fields: {factor: rim_force_factor, option: friction_wheel, value: '{}'}
  - page: 6
    quote: '(?:temperature T <|ambient below) (\d+)'
    fields: {factor: thinner_oil_below, value: '{}', unit: °C}
  - page: 6
    quote: '(?:by one if T >|thicker above) (\d+)'
    fields: {factor: thicker_oil_above, value: '{}', unit: °C}
  - {page: 7, quote: 'ISO VG > (\d+)', fields: {factor: pump_max_viscosity, value: '{}', unit: ISO VG}}
  - {page: 7, quote: 'temperatures? < (\d+) °C', fields: {factor: pump_min_ambient, value: '{}', unit: °C}}
  - {page: 23, quote: 'speeds? > (\d+) m/s', fields: {factor: max_pitch_line_speed, value: '{}', unit: m/s}}
  - {page: 7, quote: 'regreas\w+ every (\d+)', fields: {factor: regreasing, value: '{}', unit: months}}
  - page: 23
    quote: 'mineral oil (?:are: \(|from) (-\d+)'
    fields: {factor: min_oil_temperature, option: mineral, value: '{}', unit: °C}
  - page: 23
    quote: 'synthetic oil (?:are: \(|from) (-\d+)'
    fields: {factor: min_oil_temperature, option: synthetic, value: '{}', unit: °C}
  - page: 23
    quote: 'mineral oil (?:are: \(|from) -\d+ (?:= T =|to) (\d+)'
    fields: {factor: max_oil_temperature, option: mineral, value: '{}', unit: °C}
  - page: 23
    quote: 'synthetic oil (?:are: \(|from) -\d+ (?:= T =|to) (\d+)'
    fields: {factor: max_oil_temperature, option: synthetic, value: '{}', unit: °C}
  - page: 23
    quote: 'mineral oil (?:are: \(|from) .{0,30}? (?:up to|briefly) (\d+)'
    fields: {factor: max_oil_temperature, option: 'mineral, briefly', value: '{}', unit: °C}
  - page: 23
    quote: 'synthetic oil (?:are: \(|from) .{0,30}? (?:up to|briefly) (\d+)'
    fields: {factor: max_oil_temperature, option: 'synthetic, briefly', value: '{}', unit: °C}
  - page: 7
    quote: '802-804-806 [-:] grease'
    fields: {factor: bearing_lubrication, model: [RXO1 802, RXO1 804, RXO1 806], text: grease}
  - page: 7
    quote: '808,810,812,814,816,818,820,822,824.{0,12}? forced lubrication'
    fields:
      factor: bearing_lubrication
      model: [RXO1 808, RXO1 810, RXO1 812, RXO1 814, RXO1 816, RXO1 818, RXO1 820, RXO1 822, RXO1 824]
      text: pump
