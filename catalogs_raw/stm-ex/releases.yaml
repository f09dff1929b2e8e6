# Releases, oldest first. The last that is not blocked is current. Kept by `gearhouse add` and `sync`.
format: 1
releases:
- name: specimen
  file: specimen.pdf
  sha256: 7a8cbea5e70501466c35eb73fe0049217adc623a2add042c876f928ade975e66
  source_kind: specimen
