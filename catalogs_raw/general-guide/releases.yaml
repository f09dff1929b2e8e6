# Releases, oldest first. The last that is not blocked is current. Kept by `gearhouse add` and `sync`.
format: 1
releases:
- name: specimen
  file: specimen.pdf
  sha256: 274b47d5bd180b21a3599d6888cbba6b007f7f63be023149dc7640fce4dc03e9
  source_kind: specimen
