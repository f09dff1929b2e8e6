# Releases, oldest first. The last that is not blocked is current. Kept by `gearhouse add` and `sync`.
format: 1
releases:
- name: specimen
  file: specimen.pdf
  sha256: e4d4b8bedc13e9df86dd7960bde49d6b68a8857185139bfd38900941ebe5d85b
  source_kind: specimen
