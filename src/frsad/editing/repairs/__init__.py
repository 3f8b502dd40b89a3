"""The repairs of ``fix``. Each takes a finding of ``validate``, and gives the changes that clear it."""
