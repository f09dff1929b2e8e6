# Releases, oldest first. The last that is not blocked is current. Kept by `gearhouse add` and `sync`.
format: 1
releases:
- name: specimen
  file: specimen.pdf
  sha256: 9a13ad4e07064cc9f810153270929fee5f3d5a179b40d1266b2654b435e1cdd9
  source_kind: specimen
