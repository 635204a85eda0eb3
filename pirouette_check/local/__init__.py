"""The demands on a local language (section 2 and 6), and the harness around one."""
