"""Pure, vectorised mathematics: no files, no pandas, no plotting, and no paper's mistakes."""
