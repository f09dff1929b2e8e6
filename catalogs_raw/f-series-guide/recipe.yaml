# Reads the bundled specimen, and the maker's guide converted to text.
format: 1
title: F series selection guide
method: f-series-guide
recognise: [F40 F50 F60 F70 F80, FA62]
# The five sample ratings name no model, so they are quarantined.
max_quarantined: 0.4

tables:
  service factor:
    view: factors
    header_ends: 24 h
    find: {header: hours per day}
    expect: {rows: 18}
    fields:
      factor: service_factor
      starts_per_hour: {cells: '^[≤>] \d+$', fill: down}
      load_class: {cells: Uniform|Moderate|Heavy, pattern: Uniform|Moderate|Heavy}
      hours_per_day: {header: '^(\d+) h$'}
      value: {column: '\d+ h$'}

  ratings:
    view: ratings
    fields:
      model: &named_above {caption: 'FA?\d\d'}
      n1_rpm: {caption: 'n_? 1 = (1400)'}
      ratio: {column: ^i$}
      printed_n2_rpm: {column: n 2}
      power_kw: {column: P 1R}
      torque_nm: {column: M 2R}

  ratings with a motor:
    view: gearmotors
    fields:
      model: *named_above
      ratio: {column: ^i$}
      n2_rpm: {column: n 2}
      power_kw: {column: P 1M}
      torque_nm: {column: M 2M}
      service_factor: {column: f\.s\.}

  thermal power:
    view: thermal_ratings
    header_ends: F40
    find: {header: P 1t}
    expect: {rows: 5}
    fields:
      model: {header: 'F\d\d'}
      ambient_c: {band: '(\d+) °C'}
      n1_rpm: {position: 1, pattern: '= (\d+)'}
      power_kw: {column: 'F\d\d'}
      cooling: natural

  thermal factor:
    view: factors
    header_ends: '1\.0 0\.\d'
    find: {header: f 1s}
    expect: {rows: 20}
    fields:
      factor: thermal_ambient
      ambient_c: {position: 1}
      duty_percent: {header: '^[01]\.\d$', unit: share}
      value: {column: '[01]\.\d$'}

  flange codes:
    view: factors
    header_rows: 2
    find: {header: ^B5 B14$, contains: A B C D}
    fields:
      factor: flange_code
      _flange: {header: 'B\d+', row: 1, fill: right}
      option: {header: '^[A-Z]$', row: 2, template: '{_flange} {}'}
      text: {rest: true}

  gearmotors:
    view: gearmotors
    header_rows: 2
    find: {header: [B5, B14]}
    ignore: [{position: 5, cells: '^\d+$'}]  # headed by a picture, which is lost
    fields:
      model: {cells: 'FA\d\d'}
      motor: {cells: '^\d+[A-Z]+\d$'}
      power_kw: {caption: 'P_? 1 = ([\d.]+)'}
      n1_rpm: {caption: 'n_? 1 = (\d+)'}
      n2_rpm: {column: n 2}
      torque_nm: {column: M 2}
      ratio: {column: ^i$}
      service_factor: {column: ^f s$}
      _b14: {column: B14}
      flanges: {column: B5, template: 'B5 {}; B14 {_b14}'}

constants:
  - page: 2
    quote: '(?:service coefficient|service factor) by ([\d.]*\d)'
    fields: {factor: engine_or_reversing_factor, value: '{}'}
  - {page: 2, quote: '4 poles? (?:motors )?\( \$?(\d+)', fields: {factor: rated_speed, value: '{}', unit: rpm}}
  - {page: 2, quote: '2 Poles.{0,20}? n_? 1 = (\d+)', fields: {factor: two_pole_speed, value: '{}', unit: rpm}}
  - {page: 2, quote: '6 Poles.{0,20}? n_? 1 = (\d+)', fields: {factor: six_pole_speed, value: '{}', unit: rpm}}
  - {page: 2, quote: 'P 1R × ([\d.]*\d)', fields: {factor: two_pole_factor, value: '{}'}}
  - {page: 2, quote: 'P 1R / ([\d.]*\d)', fields: {factor: six_pole_divisor, value: '{}'}}
  - {page: 3, quote: 'i > (\d+)', fields: {factor: thermal_exempt_ratio, value: '{}'}}
  - {page: 3, quote: '(?:lower than|below) (\d+) °C', fields: {factor: min_ambient, value: '{}', unit: °C}}
  - {page: 3, quote: '(?:higher than|above) (\d+) °C', fields: {factor: max_ambient, value: '{}', unit: °C}}
  - {page: 2, quote: '2 pole motors? .{0,80}?synthetic oil', fields: {factor: two_pole_oil, text: synthetic oil}}
  # The list of flanges marks this one with a footnote.
  - page: 3
    quote: 'B\) .{0,40}?reduction (?:ring|bush)'
    fields: {factor: motor_adapter, model: FA62, option: B5 71, text: reduction bush}
