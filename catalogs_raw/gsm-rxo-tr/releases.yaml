# Releases, oldest first. The last that is not blocked is current. Kept by `gearhouse add` and `sync`.
format: 1
releases:
- name: specimen
  file: specimen.pdf
  sha256: e3301751baa67c846bb2e6d98b6906b0e133537d382c9bf5c35a8a0500e49669
  source_kind: specimen
