"""`python -m gearhouse`."""

from gearhouse.cli import main

main()
