"""Which term does this text mean? ``link`` and ``reconcile`` both ask here."""
