# Releases, oldest first. The last that is not blocked is current. Kept by `gearhouse add` and `sync`.
format: 1
releases:
- name: specimen
  file: specimen.pdf
  sha256: e30136a4cd6344adfd277af441cb544486ef4215caed5c964861c2278b843cbb
  source_kind: specimen
