# Releases, oldest first. The last that is not blocked is current. Kept by `gearhouse add` and `sync`.
format: 1
releases:
- name: specimen
  file: specimen.pdf
  sha256: 0cb4be86016ce5bca0f4cbc6519bcd8432483f37c0aef647dee359fa9df2fecb
  source_kind: specimen
