# Releases, oldest first. The last that is not blocked is current. Kept by `gearhouse add` and `sync`.
format: 1
releases:
- name: specimen
  file: specimen.pdf
  sha256: 10f24d2e83cd0e607699a50c740386c26484fb102035254d61a536659b69c3eb
  source_kind: specimen
