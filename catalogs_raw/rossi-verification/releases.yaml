# Releases, oldest first. The last that is not blocked is current. Kept by `gearhouse add` and `sync`.
format: 1
releases:
- name: specimen
  file: specimen.pdf
  sha256: 38dade3a74359c915071e80c8245e9238df5caf8c2af062ab637d343c0d2a7e1
  source_kind: specimen
