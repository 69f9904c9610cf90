"""What every paper shares: its contract, the printed text, verdicts and tests of claims."""
