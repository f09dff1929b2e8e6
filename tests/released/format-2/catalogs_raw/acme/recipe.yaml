format: 1
maker: Acme
tables:
  ratings:
    view: ratings
    fields: {model: {column: Size}, ratio: {column: ^i$}, n1_rpm: 1400, power_kw: {column: P}, torque_nm: {column: T}}
  load factor:
    view: factors
    fields: {factor: load_factor, hours_per_day: {column: Hours}, value: {column: f1}}
