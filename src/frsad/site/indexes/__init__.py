"""The ways to find a term in a site: A to Z, the trees and search."""
