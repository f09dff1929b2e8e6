# Releases, oldest first. The last that is not blocked is current. Kept by `gearhouse add` and `sync`.
format: 1
releases:
- name: sheet
  file: sheet.md
  sha256: cfa593481836459f8a51d05b62cee76cd9aea4fb887b0dfc5f990eaa1f8de1ab
