"""What the paper's definitions are written with, and what applies, replaces and watches their rules."""
