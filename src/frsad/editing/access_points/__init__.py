"""Access points: nomens built from an entity's elements by templates."""
