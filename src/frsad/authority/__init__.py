"""Themas and nomens as objects."""
