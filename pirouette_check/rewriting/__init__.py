"""Taking a term apart and changing it: what growing, shrinking and the commands on programs share."""
