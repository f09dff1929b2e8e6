# Releases, oldest first. The last that is not blocked is current. Kept by `gearhouse add` and `sync`.
format: 1
releases:
- name: '2025'
  file: 2025.md
  sha256: 4ad1aa14be8b8a4ea15d908b8e0fc5a9de861242ff6f1f9ee712d5e3faa69e59
- name: '2026'
  file: 2026.md
  sha256: e8219f540594bb6edc4c60a7567e8db923f47d8e6b9384e75d005c3ad6a9c9d5
