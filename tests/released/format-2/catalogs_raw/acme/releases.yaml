# Releases, oldest first. The last that is not blocked is current. Kept by `gearhouse add` and `sync`.
format: 2
releases:
- name: '2025'
  file: 2025.md
  sha256: 3ba31d76429d451f842a4a2679a17efc3bfe56600f0ec61b9cf98c16a057e0e1
- name: '2026'
  files:
  - file: small.md
    sha256: eba93480171f10504474eecb4039ead841c3173fc37f09c5d0690d45f7a7ac3c
  - file: large.md
    sha256: f0de99e3c7b46092832b5ef91ede62c5c07681a958350a4cdf118f4f90adf912
- name: '2027'
  file: 2027.md
  sha256: 89b0e5fa7761dba4ce27632c6b6b2a75050869fc15e2a46db3d5ee104f7acc5b
  is_new: true
