# Releases, oldest first. The last that is not blocked is current. Kept by `gearhouse add` and `sync`.
format: 1
releases:
- name: bolt
  file: bolt.md
  sha256: f306be02dac19d0c728585955a4adcd55128a34359b55d300593c1b5f1323513
