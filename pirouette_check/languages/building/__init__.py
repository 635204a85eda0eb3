"""Building terms from the sorts of their fields, with no generator, and with `type_of` as the only judge."""
