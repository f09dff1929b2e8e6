format: 1
tables:
  data sheets:
    view: ratings
    fields:
      model: {caption: 'PG \d+'}
      ratio: {label: Ratio, along: row}
      torque_nm: {label: Nominal torque}
    specifications:
      emergency_torque_nm: {label: Emergency stop torque}
