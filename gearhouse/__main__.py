"""`python -m gearhouse`."""

from .cli import main

main()
