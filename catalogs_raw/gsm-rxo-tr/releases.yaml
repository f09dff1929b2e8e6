# Releases, oldest first. The last that is not blocked is current. Kept by `gearhouse add` and `sync`.
format: 1
releases:
- name: specimen
  file: specimen.pdf
  sha256: 7f7e3a5ac366c1cf946133322b276256de487f2dd53dd9b3f16f11022060f343
  source_kind: specimen
