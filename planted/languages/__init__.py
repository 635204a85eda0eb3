"""Local languages with faults that can be switched on. examples/ has two more."""
