# Releases, oldest first. The last that is not blocked is current. Kept by `gearhouse add` and `sync`.
format: 1
releases:
- name: vaihde
  file: vaihde.md
  sha256: b5cad6204201f8c458d7778ff5fd89ef9f72cf713abc6d89461547c622a1df8d
