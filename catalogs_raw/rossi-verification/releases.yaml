# Releases, oldest first. The last that is not blocked is current. Kept by `gearhouse add` and `sync`.
format: 1
releases:
- name: specimen
  file: specimen.pdf
  sha256: 75e551860463f6808d116f1bf84271695a95469c5977d5ab8c00f930b9b61673
  source_kind: specimen
