# Releases, oldest first. The last that is not blocked is current. Kept by `gearhouse add` and `sync`.
format: 1
releases:
- name: specimen
  file: specimen.pdf
  sha256: 4d497edc72e3025443a8906a163bd0dcd337827ac2df64e4819666ab20c50506
  source_kind: specimen
