"""The pages of a site: their models, and how these are filled and rendered."""
