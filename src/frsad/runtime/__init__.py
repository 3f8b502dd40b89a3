"""What every job needs while it runs: its options, progress, workers, scratch files and safe output."""
